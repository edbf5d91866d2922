using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static EmgForce.Training.Plotting.StackedPlot;

namespace EmgForce.Research.Reports;

/// <summary>A report's plots, as inline SVG. They differ in weight and dash, not colour, and hold no text from a file.</summary>
internal static partial class Plots
{
    private const int WidePx = 1000;
    private const int HalfPx = 488;
    private const int SparkPoints = 200;
    private static readonly OxyColor Ink = OxyColor.FromRgb(18, 52, 86);
    private static readonly OxyColor Grey = OxyColor.FromRgb(185, 185, 185);

    public static Html OverTime(Trace trace, int points)
    {
        PlotModel plot = Frame("time (s)", (trace.TimesS[0], trace.TimesS[^1]), "", Range(trace.Truth.Concat(trace.Estimates)));
        Line(plot, Thinned(trace.TimesS, trace.Truth, points), Grey, 4);
        Line(plot, Thinned(trace.TimesS, trace.Estimates, points), Ink, 1);
        return Svg(plot, WidePx, 230, "Estimate and target over time");
    }

    public static Html Scatter(Trace trace, int points)
    {
        (double Low, double High) range = Range(trace.Truth.Concat(trace.Estimates));
        PlotModel plot = Frame("target", range, "estimate", range);
        Dots(plot, trace.Truth, trace.Estimates, points);
        Line(plot, [new(range.Low, range.Low), new(range.High, range.High)], OxyColors.Black, 1, dashed: true);
        return Svg(plot, HalfPx, 320, "Estimate against target");
    }

    public static Html BlandAltman(Trace trace, Agreement agreement, int points)
    {
        double[] means = [.. trace.Estimates.Zip(trace.Truth, (estimate, target) => (estimate + target) / 2)];
        double[] errors = [.. trace.Estimates.Zip(trace.Truth, (estimate, target) => estimate - target)];
        (double Low, double High) across = Range(means);
        PlotModel plot = Frame(
            "mean of estimate and target", across, "estimate − target",
            Range([.. errors, agreement.LowerLimit, agreement.UpperLimit]));
        Dots(plot, means, errors, points);
        void Level(double y, bool dashed) => Line(plot, [new(across.Low, y), new(across.High, y)], OxyColors.Black, 1, dashed);
        Level(agreement.Bias, dashed: false);
        Level(agreement.LowerLimit, dashed: true);
        Level(agreement.UpperLimit, dashed: true);
        return Svg(plot, HalfPx, 320, "Bland-Altman plot");
    }

    /// <summary>A bare line for a table's cell.</summary>
    public static Html Spark(double[] timesS, double[] values, (double Low, double High) range, bool isTarget)
    {
        PlotModel plot = Frame("", (timesS[0], timesS[^1]), "", range);
        plot.Axes[0].IsAxisVisible = plot.Axes[1].IsAxisVisible = false;
        plot.PlotMargins = plot.Padding = new OxyThickness(0);
        Line(plot, Thinned(timesS, values, SparkPoints), isTarget ? Grey : Ink, isTarget ? 2.5 : 1);
        return Svg(plot, 600, 40, "Course over time");
    }

    private static PlotModel Frame(string xTitle, (double Low, double High) x, string yTitle, (double Low, double High) y)
    {
        static LinearAxis Axis(AxisPosition position, string title, (double Low, double High) range) => new()
        {
            Position = position,
            Title = title,
            Minimum = range.Low,
            Maximum = range.High > range.Low ? range.High : range.Low + 1,
            IntervalLength = position == AxisPosition.Left ? 40 : 70,
            AxisTitleDistance = position == AxisPosition.Left ? 18 : 8,
            MinorTickSize = 0,
            AxislineStyle = LineStyle.Solid,
            AxislineColor = OxyColors.Gray,
            TicklineColor = OxyColors.Gray,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromRgb(236, 236, 236),
        };
        return new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            PlotAreaBorderThickness = new OxyThickness(0),
            Axes = { Axis(AxisPosition.Bottom, xTitle, x), Axis(AxisPosition.Left, yTitle, y) },
        };
    }

    private static void Line(PlotModel plot, List<DataPoint> points, OxyColor shade, double px, bool dashed = false) =>
        plot.Series.Add(new LineSeries
        {
            ItemsSource = points,
            Color = shade,
            StrokeThickness = px,
            Dashes = dashed ? [7, 5] : null,
            LineJoin = LineJoin.Round,
        });

    private static void Dots(PlotModel plot, double[] x, double[] y, int points)
    {
        var dots = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = 2, MarkerFill = Ink };
        int count = Math.Min(points, x.Length);
        dots.Points.AddRange(Enumerable.Range(0, count)
            .Select(dot => (int)((long)dot * x.Length / count))
            .Where(tick => double.IsFinite(x[tick] + y[tick]))
            .Select(tick => new ScatterPoint(x[tick], y[tick])));
        plot.Series.Add(dots);
    }

    /// <summary>The line breaks where a visible stretch was not scored.</summary>
    private static List<DataPoint> Thinned(double[] timesS, double[] values, int points)
    {
        double visibleS = Math.Max(0.2, (timesS[^1] - timesS[0]) / 100);
        List<DataPoint> line = [];
        for (int from = 0, to = 1; to <= timesS.Length; to++)
        {
            if (to == timesS.Length || timesS[to] - timesS[to - 1] > visibleS)
            {
                int share = (int)Math.Max(2, (long)points * (to - from) / timesS.Length);
                line.AddRange(Extremes(to - from, n => timesS[from + n], n => values[from + n], share));
                line.Add(DataPoint.Undefined);
                from = to;
            }
        }

        return line;
    }

    private static Html Svg(PlotModel plot, int widthPx, int heightPx, string description)
    {
        string svg =
            SvgExporter.ExportToString(plot, widthPx, heightPx, isDocument: false, useVerticalTextAlignmentWorkaround: true);
        string body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        body = Shapes().Replace(Needless().Replace(body, ""), shape => SpareDigits().Replace(shape.Value, ""));
        return new Html($"<svg role=\"img\" aria-label=\"{description}\" viewBox=\"0 0 {widthPx} {heightPx}\">{body}");
    }

    /// <summary>
    /// Indentation, the dots' style, which the page states once, and clipping: every plot names its clip paths alike, so on
    /// one page they would clip each other.
    /// </summary>
    [GeneratedRegex(
        """<defs>.*?</defs>|<clipPath.*?</clipPath>| clip-path="[^"]*"| style="[^"]*"(?<=<ellipse[^>]*)|\r?\n\s*""",
        RegexOptions.Singleline)]
    private static partial Regex Needless();

    [GeneratedRegex("<(polyline|ellipse)[^>]*>")]
    private static partial Regex Shapes();

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex SpareDigits();
}
