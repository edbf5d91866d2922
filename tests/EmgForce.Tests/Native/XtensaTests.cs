using EmgForce.Tests.Support;

namespace EmgForce.Tests.Native;

[TestClass]
public sealed class XtensaTests
{
    [TestMethod]
    public void TheCoreCompilesAndNeedsNoLibraryButTheCompilersOwn()
    {
        using var scratch = new Scratch();
        CTools.Run(
            "xtensa-lx106-elf-gcc",
            [.. CTools.Warnings, "-O2", "-ffreestanding", "-Wstack-usage=768", "-nostdlib", "-r", "-o", scratch["core.o"],
                .. CTools.CoreSources]);
        string[] needed = CTools.Run("xtensa-lx106-elf-nm", ["--undefined-only", "--just-symbols", scratch["core.o"]])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Contains("memcpy", needed);
        Array.ForEach(needed, name => Assert.MatchesRegex("^(memcpy|memset|__u?(mul|div|mod|bswap)[sd]i[23])$", name));
    }
}
