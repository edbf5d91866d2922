using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using EmgForce.Cli;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Docs;

/// <summary>Puts every command line that a user is shown through the real parser.</summary>
[TestClass]
public partial class CommandLineTests
{
    [TestMethod]
    public void EveryHelpEndsWithExamplesOfItsCommandThatParse()
    {
        foreach (string[] path in Paths(Parse([]).RootCommandResult.Command, []))
        {
            string name = string.Join(' ', path.Prepend("emgforce"));
            string help = Outcome.OfEmgforce([.. path, "--help"]).Succeeded().Output;
            Assert.Contains("Usage:", help);
            string[] examples = help.Split("Examples:")[1]
                .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            Assert.IsNotEmpty(examples, $"{name} has no example.");
            foreach (string example in examples)
            {
                Assert.StartsWith(name + " ", example);
                Assert.IsNull(Mistake(example, whole: true), example);
            }
        }
    }

    [TestMethod]
    public void EveryCommandLineInTheDocsParses()
    {
        var lines = Manual.Pages(Needs.RepositoryRoot)
            .SelectMany(page => CommandLines(File.ReadAllText(page)).Select(line => (Page: Path.GetFileName(page), line.Text, line.Whole)))
            .ToList();
        Assert.IsGreaterThan(40, lines.Count(line => line.Whole));
        Assert.AreEqual("", string.Concat(
            from line in lines
            let mistake = Mistake(line.Text, line.Whole)
            where mistake is not null
            select $"\n{line.Page}: {line.Text}: {mistake}"));
    }

    [TestMethod]
    [DataRow("    emgforce fly")]
    [DataRow("    emgforce train a.edf")]
    [DataRow("    emgforce train a.edf \\\n        --fast -o arm.emgm")]
    [DataRow("```\n$ emgforce sweep a.edf --over moon  # why not\n```")]
    [DataRow("    emgforce inspect FILE [--rate HZ] [--fast]")]
    [DataRow("Run `emgforce device fly`.")]
    [DataRow("Run `emgforce train\n--fast`.")]
    public void ARottenLineIsFound(string page)
    {
        (string text, bool whole) = CommandLines(page).Single();
        Assert.IsNotNull(Mistake(text, whole));
    }

    /// <summary>A line of its own is whole, unless it is a synopsis with options in brackets. One within a sentence need not be.</summary>
    private static IEnumerable<(string Text, bool Whole)> CommandLines(string page) =>
        OwnLine().Matches(page.ReplaceLineEndings("\n").Replace("\\\n", " ")).Select(match => match.Groups[1].Value)
            .Select(line => (line.Replace("[", "").Replace("]", ""), !line.Contains('[')))
            .Concat(InSentence().Matches(page).Select(match => (match.Groups[1].Value.ReplaceLineEndings(" "), false)));

    private static string Mistake(string line, bool whole)
    {
        string[] words = [.. CommandLineParser.SplitCommandLine(ShellTail().Replace(line, "").Replace('\'', '"')).Skip(1)];
        ParseResult parsed = Parse(words);
        if (whole)
        {
            return App.Mistake(parsed);
        }

        // A part may leave out what is required and have placeholders for values, so only its names are checked.
        string stray = parsed.UnmatchedTokens.FirstOrDefault(word => word.Any(char.IsLower)) ?? parsed.Tokens
            .FirstOrDefault(token => token is { Type: TokenType.Argument, Value: ['-', '-', ..] })?.Value;
        return stray is null ? null : $"'{stray}' is unknown.";
    }

    private static ParseResult Parse(string[] words) => App.Parse(words, new Terminal(TextWriter.Null, TextWriter.Null));

    private static IEnumerable<string[]> Paths(Command command, string[] path) =>
        command.Subcommands.SelectMany(inner => Paths(inner, [.. path, inner.Name])).Prepend(path);

    [GeneratedRegex(@"^ *(?:\$ )?(emgforce .*)", RegexOptions.Multiline)]
    private static partial Regex OwnLine();

    [GeneratedRegex(@"`(emgforce\s[-a-z][^`]*)`")]
    private static partial Regex InSentence();

    [GeneratedRegex(@" +[#>|&].*")]
    private static partial Regex ShellTail();
}
