using System.Diagnostics;
using System.Globalization;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Native;

/// <summary>Builds and runs the native core. A missing tool skips the test.</summary>
internal static class CTools
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(3);

    public static string[] Warnings { get; } = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-Werror"];

    public static string CoreFolder { get; } = Path.Combine(Needs.RepositoryRoot, "firmware", "native", "core");

    public static string[] CoreSources { get; } = Directory.GetFiles(CoreFolder, "*.c");

    public static string Find(string tool)
    {
        string path = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, tool)).FirstOrDefault(File.Exists);
        if (path is null)
        {
            Assert.Inconclusive($"Install {tool}.");
        }

        return path;
    }

    /// <summary>Links files of tests/native with the core, and returns the program's path.</summary>
    public static string Build(string name, string[] sources, params string[] flags)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "native-" + name);
        IEnumerable<string> paths = sources.Select(source => Path.Combine(Needs.RepositoryRoot, "tests", "native", source));
        Run("gcc", [.. Warnings, .. flags, "-I", CoreFolder, "-o", program, .. CoreSources, .. paths]);
        return program;
    }

    /// <summary>GCC 12's sanitizers cannot place their shadow memory under the address randomisation of newer kernels.</summary>
    public static string RunSanitized(string program, params string[] arguments) => Run("setarch", ["-R", program, .. arguments]);

    /// <summary>The command that runs a program under callgrind, counting only within some functions if any are named.</summary>
    public static string[] Callgrind(string profile, params string[] functions) =>
        [Find("valgrind"), "-q", "--tool=callgrind", "--callgrind-out-file="
            + profile, .. functions.Select(name => "--toggle-collect=" + name)];

    public static long Instructions(string profile) =>
        long.Parse(File.ReadLines(profile)
            .Last(line => line.StartsWith("totals:", StringComparison.Ordinal))[7..], CultureInfo.InvariantCulture);

    public static string Run(string tool, string[] arguments)
    {
        var start = new ProcessStartInfo(Find(tool), arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeLimit))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{tool} was still running after {TimeLimit}.");
        }

        Assert.AreEqual(0, process.ExitCode, $"{tool}: {error.Result}");
        return output.Result;
    }
}
