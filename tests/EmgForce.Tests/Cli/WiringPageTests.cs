using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli;

[TestClass]
public sealed class WiringPageTests
{
    [TestMethod]
    public void ThePageIsCurrent() => Assert.AreEqual(
        Outcome.OfEmgforce("boards", "--wiring").Succeeded().Output.ReplaceLineEndings(),
        File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "docs/generated/wiring.md")).ReplaceLineEndings(),
        "Run 'emgforce boards --wiring > docs/generated/wiring.md'.");
}
