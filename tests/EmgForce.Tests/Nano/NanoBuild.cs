using Mono.Cecil;

namespace EmgForce.Tests.Nano;

/// <summary>The netnano1.0 assemblies that NanoBuild.targets builds along with the tests.</summary>
internal static class NanoBuild
{
    private static readonly string[] Paths =
        File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "nano-assemblies.txt"));

    public static string[] Libraries { get; } = [.. Paths.Where(path => Path.GetExtension(path) == ".dll")];

    public static string Program(string name) => Paths.Single(path => Path.GetFileName(path) == name + ".exe");

    /// <summary>Prefers the given assemblies to their net10.0 namesakes.</summary>
    public static DefaultAssemblyResolver Resolver(IEnumerable<string> paths)
    {
        var resolver = new DefaultAssemblyResolver();
        Array.ForEach(resolver.GetSearchDirectories(), resolver.RemoveSearchDirectory);
        foreach (string path in paths)
        {
            resolver.AddSearchDirectory(Path.GetDirectoryName(path));
        }

        return resolver;
    }
}
