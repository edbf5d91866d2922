using System.Globalization;
using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace EmgForce.Training.Reports;

/// <summary>Intent against command, a panel for each DoF. The two differ in weight and shade, not in colour.</summary>
public static class IntentPlot
{
    private const int WidthPx = 1100;
    private const int PanelPx = 170;
    private const int MarginsPx = 120;
    private const double PanelGap = 0.05;

    /// <summary>Shared by all the lines, so that the file stays small however long the recording is.</summary>
    private const int PointBudget = 6000;

    public static string Svg(
        string title, IReadOnlyList<(string Name, double[] TimesS, double[] Intent, double[] Command)> dofs)
    {
        ArgumentOutOfRangeException.ThrowIfZero(dofs.Count);
        PlotModel plot = new()
        {
            Title = Literal(title),
            TitleFontSize = 15,
            // A legend is clipped to the width of its text in OxyPlot's own font, which the viewer may lack.
            Subtitle = "thick grey: intent; thin black: command",
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            PlotAreaBorderThickness = new OxyThickness(0),
        };
        plot.Axes.Add(
            new LinearAxis { Position = AxisPosition.Bottom, Title = "time (s)", AxislineStyle = LineStyle.Solid });
        int points = Math.Max(2, PointBudget / (2 * dofs.Count));
        foreach ((int panel, (string name, double[] timesS, double[] intent, double[] command)) in dofs.Index())
        {
            if (intent.Length != timesS.Length || command.Length != timesS.Length)
            {
                throw new ArgumentException($"'{name}' needs one intent and one command for each time.", nameof(dofs));
            }

            LinearAxis axis = Panel(name, panel, dofs.Count, intent.Concat(command));
            plot.Axes.Add(axis);
            AddLine(intent, OxyColor.FromRgb(180, 180, 180), 4);
            AddLine(command, OxyColors.Black, 1);

            void AddLine(double[] values, OxyColor shade, double px) => plot.Series.Add(new LineSeries
            {
                YAxisKey = axis.Key,
                Color = shade,
                StrokeThickness = px,
                LineJoin = LineJoin.Round,
                ItemsSource = Extremes(timesS, values, points).ToList(),
            });
        }

        // Not every viewer honours dominant-baseline, and without the workaround those cut off the title.
        int heightPx = MarginsPx + PanelPx * dofs.Count;
        return SvgExporter.ExportToString(
            plot, WidthPx, heightPx, isDocument: false, useVerticalTextAlignmentWorkaround: true);
    }

    private static LinearAxis Panel(string name, int panel, int panels, IEnumerable<double> values)
    {
        double reach = values.Where(double.IsFinite).Select(Math.Abs).Append(1).Max();
        return new LinearAxis
        {
            Key = panel.ToString(CultureInfo.InvariantCulture),
            Title = Literal(name),
            Position = AxisPosition.Left,
            StartPosition = 1 - (panel + 1 - PanelGap) / panels,
            EndPosition = 1 - (panel + PanelGap) / panels,
            Minimum = -1.1 * reach,
            Maximum = 1.1 * reach,
            IntervalLength = 30,
            AxisTitleDistance = 12,
            AxislineStyle = LineStyle.Solid,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromRgb(235, 235, 235),
        };
    }

    /// <summary>The lowest and highest point of each stretch, so that thinning hides no brief false movement.</summary>
    internal static IEnumerable<DataPoint> Extremes(double[] timesS, double[] values, int points) =>
        Enumerable.Range(0, values.Length)
            .Chunk(values.Length / (points / 2) + 1)
            .SelectMany(stretch => new[] { stretch.MinBy(i => values[i]), stretch.MaxBy(i => values[i]) }.Order())
            .Distinct()
            .Select(i => new DataPoint(timesS[i], values[i]));

    /// <summary>OxyPlot escapes markup, but throws on what XML forbids and reads _{ and ^{ as typesetting.</summary>
    private static string Literal(string text) =>
        string.Concat(text.EnumerateRunes()
                .Select(r => Rune.IsControl(r) || r.Value is 0xFFFE or 0xFFFF ? new Rune(' ') : r))
            .Replace("_{", "_\u200B{", StringComparison.Ordinal)
            .Replace("^{", "^\u200B{", StringComparison.Ordinal);
}
