using System.Text;

namespace EmgForce.Cli;

/// <summary>A plot or a report that a command may write beside its result.</summary>
internal sealed class PictureOption : Option<string>
{
    private PictureOption(string name, string helpName, string description)
        : base(name) => (HelpName, Description) = (helpName, description);

    public static PictureOption Plot(string description) => new("--plot", "OUT.svg", description);

    public static PictureOption Report() =>
        new("--report", "OUT.html", "Also write the scores, plots, load sharing and signal quality as one HTML file.");

    /// <summary>Null if none is wanted. Fails now, not after long work, if it cannot be written or is an input.</summary>
    public string? CheckedPath(ParseResult parsed, params IEnumerable<string> inputs) =>
        parsed.GetValue(this) is { } path ? OutputOption.Checked(path, Name, inputs) : null;

    public static void Write(string? path, Func<string> draw, Terminal terminal)
    {
        if (path is not null)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(draw());
            AtomicFile.Write(path, stream => stream.Write(bytes));
            terminal.Note($"Wrote {path}.");
        }
    }
}
