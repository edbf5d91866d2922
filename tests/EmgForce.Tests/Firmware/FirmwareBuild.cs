using System.Diagnostics;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Esp32;

internal static class FirmwareBuild
{
    /// <summary>The projects share their output folders, and test classes run side by side.</summary>
    public static Lock Turn { get; } = new();

    /// <summary>Builds a project under firmware/, and returns the folder of its assemblies.</summary>
    public static string Run(string project, params string[] properties)
    {
        string folder = Path.Combine(Needs.RepositoryRoot, "firmware", project);
        using var build = Process.Start(new ProcessStartInfo(
            "dotnet", ["build", folder, "--disable-build-servers", .. properties.Select(property => "-p:" + property)])
        {
            RedirectStandardOutput = true,
        });
        string output = build.StandardOutput.ReadToEnd();
        build.WaitForExit();
        Assert.AreEqual(0, build.ExitCode, output);
        return Path.Combine(folder, "bin", "Debug", "netnano1.0");
    }
}
