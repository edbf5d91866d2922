[assembly: Parallelize(Workers = 2, Scope = ExecutionScope.ClassLevel)]
[assembly: DiscoverInternals]

namespace EmgForce.Tests.Support;

/// <summary>What a test may need beyond the SDK. Asking for a missing one skips the test, with the reason.</summary>
internal static class Needs
{
    /// <summary>Whether long checks run in full, rather than in their short, seeded form.</summary>
    public static bool FullChecks => Environment.GetEnvironmentVariable("EMGFORCE_FULL") == "1";

    public static string RepositoryRoot { get; } = FindRepositoryRoot();

    /// <summary>A path below the folder of real recordings and scoring tools.</summary>
    public static string Shared(string path) =>
        Path.Combine(PathFrom("EMGFORCE_DATA", "the folder that holds the real recordings"), path);

    public static string PathFrom(string variable, string meaning)
    {
        string path = Environment.GetEnvironmentVariable(variable);
        if (string.IsNullOrEmpty(path))
        {
            Assert.Inconclusive($"Set {variable} to {meaning}.");
        }

        return Path.GetFullPath(path, RepositoryRoot);
    }

    private static string FindRepositoryRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EmgForce.Embedded.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
