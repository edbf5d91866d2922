using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli;

[TestClass]
public class UsageTests
{
    [TestMethod]
    public void WrongUsageExitsWithTwoAndPointsToHelp()
    {
        Outcome outcome = Outcome.OfEmgforce("fly");
        Assert.AreEqual(2, outcome.Status);
        Assert.Contains("--help", outcome.Error);
        Assert.AreEqual("", outcome.Output);
    }

    [TestMethod]
    [DataRow("train a.edf --modle ridge -o arm.emgm", "'--modle'. See 'emgforce train --help'")]
    [DataRow("inspect -x", "'-x'. See 'emgforce inspect --help'")]
    [DataRow("device arm --prot x", "'--prot'. See 'emgforce device arm --help'")]
    public void AMistypedOptionIsNamedAndNotTakenForAFile(string line, string words)
    {
        Outcome outcome = Outcome.OfEmgforce(line.Split(' '));
        Assert.AreEqual(2, outcome.Status);
        Assert.Contains("There is no option " + words, outcome.Error);
    }

    [TestMethod]
    public void AFileMayStartWithADashAfterTwoDashes() => Outcome.OfEmgforce("inspect", "--", "--arm.edf").FailedSaying("--arm.edf");
}
