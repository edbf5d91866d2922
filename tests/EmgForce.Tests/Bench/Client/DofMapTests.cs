using EmgForce.Client;
using EmgForce.Recordings;

namespace EmgForce.Tests.Bench.Client;

[TestClass]
public sealed class DofMapTests
{
    [TestMethod]
    [DataRow("Grasp,wrist flex", "", "1,0", 0)]
    [DataRow("force,wrist_flex", "", "1,0", 1)]
    [DataRow("a,b", "", "0,1", 2)]
    [DataRow("grip,b", "b=grip", "0,1", 1)]
    [DataRow("a,b,grip", "a=none", "-1,0,1", 1)]
    public void TargetsGoAsToldThenByNameThenInOrder(string targets, string told, string expected, int notes)
    {
        Deployment plan = Choose(targets, told);
        Assert.AreEqual((expected, notes), (string.Join(',', plan.LimbDofs), plan.Notes.Length));
    }

    [TestMethod]
    [DataRow("a,b,c", "", "3 targets")]
    [DataRow("a", "a=elbow", "no DoF named 'elbow'")]
    [DataRow("a", "z=grip", "no target named 'z'")]
    [DataRow("a,b", "a=grip,b=grasp", "Two targets")]
    public void AMapThatCannotWorkIsExplained(string targets, string told, string words) =>
        Assert.Contains(words, Assert.ThrowsExactly<InputException>(() => Choose(targets, told)).Message);

    private static Deployment Choose(string targets, string told) => DofMap.Choose(
        targets.Split(','), ["wrist-flex", "grip"],
        told.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]));
}
