namespace EmgForce.Research.Reports;

/// <summary>What a report shows. All its text is plain text.</summary>
/// <param name="Title">The heading of the page.</param>
/// <param name="Protocol">A sentence or two on what was trained and what was held out.</param>
/// <param name="Cases">The scored recordings; in a comparison, as the best method estimated them.</param>
internal sealed record Report(string Title, string Protocol, IReadOnlyList<ReportCase> Cases)
{
    public Ranking? Ranking { get; init; }

    public static Report OfModel(string path, IReadOnlyList<ReportCase> cases) => new(
        $"Evaluation of {Path.GetFileName(path)}",
        "Every 25 ms from 0.5 s on, the target is set against the newest estimate that existed by then. "
        + "The scores are fair only for recordings that training has not seen.",
        cases);
}

/// <param name="Recording">Its EMG gives the signal quality and the load sharing.</param>
/// <param name="Method">What made the estimates.</param>
/// <param name="Traces">One for each target.</param>
internal sealed record ReportCase(Recording Recording, string Method, IReadOnlyList<Trace> Traces)
{
    /// <summary>The model's muscles and montage, for the load sharing. Without it each electrode is a muscle.</summary>
    public Conditioning? Conditioning { get; init; }
}

/// <param name="Headings">Of the rows' cells.</param>
/// <param name="Rows">The best first.</param>
/// <param name="Findings">Sentences to stand under the table: tests across subjects, methods that did not finish.</param>
internal sealed record Ranking(IReadOnlyList<string> Headings, IReadOnlyList<RankedMethod> Rows, IReadOnlyList<string> Findings);

/// <param name="R2">Drawn as a bar.</param>
/// <param name="Cells">As the terminal prints them, with the method's name first.</param>
internal sealed record RankedMethod(double? R2, IReadOnlyList<string> Cells);
