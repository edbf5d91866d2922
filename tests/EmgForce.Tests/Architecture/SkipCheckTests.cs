using EmgForce.Tests.Support;

namespace EmgForce.Tests.Architecture;

[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class SkipCheckTests
{
    [TestMethod]
    [DataRow("  Skipped TheNativeCodeGivesTheManagedBytes (\"mlp\") [4 ms]", 0)]
    [DataRow("  Skipped APlantedBitIsNoticedInEveryKindOfWrite [< 1 ms]", 1)]
    [DataRow("A skip in words that the check does not know", 1)]
    public void CiPassesOnlyAListedSkipAndEndsWithTheTotals(string line, int status)
    {
        using var scratch = new Scratch();
        File.WriteAllLines(scratch["log"], [line, "Passed!  - Failed:     0, Passed:     7, Skipped:     1, Total:     8, Duration: 1 s"]);

        Outcome check = Child.Run("bash", [Path.Combine(Needs.RepositoryRoot, ".ci", "totals"), scratch["log"]]);

        Assert.AreEqual(status, check.Status, check.Output);
        Assert.EndsWith("7 passed, 0 failed, 1 skipped\n", check.Output);
    }
}
