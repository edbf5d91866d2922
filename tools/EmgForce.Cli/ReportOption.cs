using System.CommandLine;
using EmgForce.Training.Reports;

namespace EmgForce.Cli;

/// <summary>The <c>--report</c> of <c>evaluate</c> and <c>compare</c>.</summary>
internal sealed class ReportOption : Option<string>
{
    public ReportOption()
        : base("--report")
    {
        HelpName = "OUT.html";
        Description = "Also write the scores, plots, load sharing and signal quality as one HTML file.";
    }

    /// <summary>Null if no report is wanted. Fails now, not after long work, if it cannot be written or is an input.</summary>
    public string? CheckedPath(ParseResult parsed, IEnumerable<string> inputs) =>
        parsed.GetValue(this) is { } path ? OutputOption.Checked(path, Name, inputs) : null;

    public static void Write(string? path, Report report, Terminal terminal)
    {
        if (path is not null)
        {
            HtmlReport.Write(report, path);
            terminal.Note($"Wrote {path}.");
        }
    }
}
