namespace EmgForce.Tests.Docs;

internal static class Manual
{
    /// <summary>The README, and every page at any depth under docs.</summary>
    public static IEnumerable<string> Pages(string root) =>
        Directory.GetFiles(Path.Combine(root, "docs"), "*.md", SearchOption.AllDirectories).Append(Path.Combine(root, "README.md"));
}
