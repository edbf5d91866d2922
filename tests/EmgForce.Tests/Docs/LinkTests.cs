using System.Text.RegularExpressions;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Docs;

/// <summary>Follows the manual's links, and the paths to its pages that comments and messages give.</summary>
[TestClass]
public partial class LinkTests
{
    private static readonly string[] SourceFolders = [".ci", "boards", "firmware", "lib", "tests", "tools"];
    private static readonly string[] NotSource = ["bin", "obj", "node_modules", "releases", "TestResults"];
    private static readonly string[] SourceKinds =
        ["", ".c", ".cpp", ".cs", ".csproj", ".h", ".html", ".js", ".json", ".nfproj", ".props", ".targets", ".ts"];

    [TestMethod]
    public void EveryLinkInTheManualResolves()
    {
        string[] pages = [.. Manual.Pages(Needs.RepositoryRoot)];
        Assert.IsGreaterThan(50, pages.Sum(page => Links(page).Count()));
        Assert.AreEqual("", string.Concat(pages.SelectMany(page => BrokenLinks(page).Select(link => $"\n{page}: {link}"))));
    }

    [TestMethod]
    public void TheReadmeLinksToEveryPage()
    {
        string root = Needs.RepositoryRoot;
        string readme = Path.Combine(root, "README.md");
        IEnumerable<string> linked = Links(readme).Select(link => Path.GetFullPath(link.Split('#')[0], root)).Append(readme);
        Assert.AreEqual("", string.Join('\n', Manual.Pages(root).Except(linked)));
    }

    [TestMethod]
    public void EveryPageThatTheSourceNamesExists()
    {
        string root = Needs.RepositoryRoot;
        var mentions = Directory.GetFiles(root).Concat(SourceFolders.SelectMany(folder => FilesUnder(Path.Combine(root, folder))))
            .Where(file => SourceKinds.Contains(Path.GetExtension(file)))
            .SelectMany(file => PagePath().Matches(File.ReadAllText(file)).Select(match => (File: file, Page: match.Value)))
            .ToList();
        Assert.IsGreaterThan(20, mentions.Count);
        Assert.AreEqual("", string.Concat(
            from mention in mentions
            where !Resolves(Path.Combine(root, "README.md"), mention.Page)
            select $"\n{mention.File}: {mention.Page}"));
    }

    [TestMethod]
    [DataRow("other.md", true)]
    [DataRow("other.md#a-wearers-run-files", true)]
    [DataRow("other.md#limits-1", true)]
    [DataRow("#here", true)]
    [DataRow("gone.md", false)]
    [DataRow("#limits", false)]
    [DataRow("other.md#limits-2", false)]
    [DataRow("other.md#a-comment", false)]
    public void ALinkNeedsItsFileAndItsHeading(string link, bool sound)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["other.md"], "# A wearer's `run` files\n## Limits\n```sh\n# a comment\n```\n### Limits\n");
        File.WriteAllText(scratch["page.md"], $"# Here\nSee [two\nlines]({link}) and [the web](https://example.org/a.md).\n");
        Assert.HasCount(sound ? 0 : 1, BrokenLinks(scratch["page.md"]));
    }

    private static IEnumerable<string> BrokenLinks(string page) => Links(page).Where(link => !Resolves(page, link));

    private static IEnumerable<string> Links(string page) => RelativeLink().Matches(Prose(page)).Select(match => match.Groups[1].Value);

    private static bool Resolves(string page, string link)
    {
        string[] parts = link.Split('#');
        string target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
        return Path.Exists(target) && (parts.Length == 1 || Anchors(target).Contains(parts[1]));
    }

    // As GitHub makes them: lower case, without punctuation, and numbered from the second use of a heading.
    private static IEnumerable<string> Anchors(string page) =>
        Heading().Matches(Prose(page))
            .Select(match => Punctuation().Replace(match.Groups[1].Value.Trim().ToLowerInvariant(), "").Replace(' ', '-'))
            .GroupBy(anchor => anchor)
            .SelectMany(uses => uses.Select((anchor, n) => n == 0 ? anchor : $"{anchor}-{n}"));

    private static string Prose(string page) => FencedCode().Replace(File.ReadAllText(page), "");

    private static IEnumerable<string> FilesUnder(string folder) => Directory.GetFiles(folder)
        .Concat(Directory.GetDirectories(folder).Where(inner => !NotSource.Contains(Path.GetFileName(inner))).SelectMany(FilesUnder));

    [GeneratedRegex(@"\]\((?![a-z]+:)([^)\s]+)\)")]
    private static partial Regex RelativeLink();

    [GeneratedRegex(@"(?<![\w/])docs/[\w/-]+\.md(#[\w-]+)?")]
    private static partial Regex PagePath();

    [GeneratedRegex(@"^#+ (.*)", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"^```.*?^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FencedCode();
}
