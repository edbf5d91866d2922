using static EmgForce.Research.Reports.Html;

namespace EmgForce.Research.Reports;

/// <summary>A report as one page that runs no script and fetches nothing.</summary>
internal static class HtmlReport
{
    // Shared by all that is drawn, so that the file stays small however much was scored.
    private const int MostTraces = 12;
    private const int LinePoints = 12_000;
    private const int Dots = 4800;
    private const int ChannelRows = 768;

    private const string Head = """
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <style>
        body { font: 15px/1.5 system-ui, sans-serif; color: #1b1b1b; background: #fff; max-width: 1000px; margin: 40px auto;
               padding: 0 20px; overflow-wrap: break-word; print-color-adjust: exact }
        h1 { font-size: 28px; line-height: 1.2; margin: 0 0 8px }
        h2 { font-size: 21px; margin: 44px 0 8px; padding-top: 12px; border-top: 2px solid #1b1b1b }
        h3 { font-size: 17px; margin: 36px 0 4px }
        h2 + h3 { margin-top: 16px }
        h4 { font-size: 15px; margin: 20px 0 0 }
        h2, h3, h4 { break-after: avoid }
        p { margin: 8px 0; max-width: 820px }
        .note, figcaption { color: #555; font-size: 13px }
        figcaption b { color: #1b1b1b }
        figure { margin: 10px 0; break-inside: avoid }
        svg { display: block; width: 100%; overflow: visible }
        figure svg { min-width: 320px }
        .wide svg { min-width: 720px }
        ellipse { fill: #123456; fill-opacity: 0.3 }
        td svg { width: 600px; margin-left: auto }
        .pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(320px, 1fr)); gap: 0 24px }
        .scroll { overflow-x: auto }
        table { border-collapse: collapse; width: 100%; font-size: 13px; font-variant-numeric: tabular-nums }
        th, td { padding: 4px 0 4px 14px; text-align: right; border-bottom: 1px solid #e2e2e2; white-space: nowrap }
        thead th { border-bottom-color: #777; white-space: normal; vertical-align: bottom }
        th:first-child { text-align: left; padding-left: 0; white-space: normal; min-width: 90px; overflow-wrap: anywhere }
        tbody th { font-weight: 500 }
        .bar { display: inline-block; width: 90px; height: 9px; background: #e6e6e6 }
        .value { display: inline-block; min-width: 48px }
        .bar span { display: block; height: 100%; background: #123456 }
        </style>
        """;

    public static string Render(Report report)
    {
        List<ReportCase> drawn = [];
        int traces = 0;
        foreach (ReportCase one in report.Cases.TakeWhile(_ => traces < MostTraces))
        {
            drawn.Add(one with { Traces = [.. one.Traces.Take(MostTraces - traces)] });
            traces += drawn[^1].Traces.Count;
        }

        int all = report.Cases.Sum(one => one.Traces.Count);
        Html body = Tag(
            "body",
            Tag("h1", report.Title),
            Tag("p", report.Protocol),
            report.Ranking is null ? "" : RankingSection(report.Ranking),
            all == 0 ? "" : ScoreSection(report.Cases),
            all > traces
                ? Note($"Only the first {traces} of these {all} are plotted. Report on fewer files to see the rest.") : "",
            Join(drawn.Select(one => Join(
                Tag("h2", one.Recording.Name),
                Join(one.Traces.Select(trace => TraceSection(trace, one.Method, traces))),
                LoadSection.Of(one),
                QualitySection.Of(one.Recording, ChannelRows / drawn.Count)))));
        return "<!DOCTYPE html>\n"
            + Tag("html lang=\"en\"", Tag("head", new Html(Head), Tag("title", report.Title)), body).Markup;
    }

    private static Html RankingSection(Ranking ranking) => Join(
        Tag("h2", "Ranking"),
        Tag("p", ScoreBasis.AsRecorded),
        Table(
            [ranking.Headings[0], "R² from 0 to 1", .. ranking.Headings.Skip(1)],
            ranking.Rows.Select(row => row.Cells.Skip(1).Select(cell => (Html)cell).Prepend(Bar(row.R2)).Prepend(row.Cells[0]))),
        Join(ranking.Findings.Select(finding => Tag("p", finding))));

    private static Html ScoreSection(IReadOnlyList<ReportCase> cases) => Join(
        Tag("h2", $"Scores of {string.Join(", ", cases.Select(one => one.Method).Distinct())}"),
        Tag("p", ScoreBasis.AsRecorded),
        Table(
            ["Target", "R²", "r", "RMSE", "MAE", "%NMSE", "Bias", "p of bias", "Limits of agreement"],
            cases.SelectMany(one => one.Traces, (one, trace) =>
            {
                var score = Agreement.Of(trace.Truth, trace.Estimates);
                return new Html[]
                {
                    (cases.Count > 1 ? $"{one.Recording.Name}: " : "") + WithUnit(trace.Name, trace.Unit),
                    Gauge(score.R2, Fixed(score.R2, 3)),
                    Fixed(score.R, 3),
                    Number(score.Rmse),
                    Number(score.Mae),
                    Fixed(score.NmsePercent, 1),
                    Number(score.Bias),
                    score.BiasP < 0.001 ? "< 0.001" : Fixed(score.BiasP, 3),
                    $"{Number(score.LowerLimit)} to {Number(score.UpperLimit)}",
                };
            })),
        Note($"Bias is the mean of estimate − target. Its test uses the means of {Agreement.Stretches} stretches, because "
            + "neighbouring ticks are not independent. The limits are the bias ± 1.96 standard deviations of the error."));

    private static Html TraceSection(Trace trace, string method, int traces)
    {
        static Html Figure(string title, string key, Html plot) => Tag("figure", Tag("figcaption", Tag("b", title), key), plot);
        var score = Agreement.Of(trace.Truth, trace.Estimates);
        int dots = Math.Min(1000, Dots / (2 * traces));
        string sample = dots < trace.Truth.Length ? $" {dots} of {trace.Truth.Length} ticks." : "";
        return Join(
            Tag("h3", WithUnit(trace.Name, trace.Unit)),
            Figure(
                "Over time.",
                $"Thick grey: target. Thin dark: the estimate of {method}.",
                Tag("div class=\"scroll wide\"", Plots.OverTime(trace, Math.Min(2000, LinePoints / (2 * traces))))),
            Tag(
                "div class=\"pair\"",
                Figure("Scatter.", "Dashed: a perfect estimate." + sample, Plots.Scatter(trace, dots)),
                Figure("Bland-Altman.", "Solid: bias. Dashed: limits of agreement.", Plots.BlandAltman(trace, score, dots))));
    }
}
