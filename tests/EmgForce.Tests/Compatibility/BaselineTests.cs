namespace EmgForce.Tests.Compatibility;

/// <summary>Every hash here is what the code of release 1.0.0 gave.</summary>
[TestClass]
public sealed class BaselineTests
{
    private static readonly string Folder = Release.Original("1.0.0", "");

    [TestMethod]
    [DataRow("loglinear", "31fa33397b8fb8f6", 774)]
    [DataRow("ridge", "7a29860eca8cb3f6", 588)]
    [DataRow("mlp", "5a02d4f1b6d04a0e", 905)]
    [DataRow("trees", "ae7f81281c0d417c", 2553)]
    [DataRow("tcn", "9556668425b07dba", 2331)]
    public void AReleasedModelGivesAPipelineTheCommandsThatItGave(string kind, string hash, int moving) =>
        Assert.AreEqual((hash, moving), Baselines.Commands(Folder, kind));
}
