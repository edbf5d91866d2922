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
}
