using System.Globalization;
using System.Text;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace EmgForce.Training.Plotting;

/// <summary>Panels above one another on one time axis, as an SVG file.</summary>
internal sealed class StackedPlot
{
    private const int WidthPx = 1100;
    private const int MarginsPx = 120;

    private readonly PlotModel _plot;
    private readonly int _panels;
    private readonly int _panelPx;
    private readonly int _captionPx;
    private LinearAxis _axis = new();
    private int _added;

    /// <summary>The subtitle takes a legend's place, which would be clipped to its width in a font that the viewer may lack.</summary>
    public StackedPlot(string title, string subtitle, int panels, int panelPx, bool captioned = false)
    {
        (_panels, _panelPx, _captionPx) = (panels, panelPx, captioned ? 22 : 0);
        _plot = new PlotModel
        {
            Title = Literal(title),
            TitleFontSize = 15,
            Subtitle = subtitle,
            SubtitleFontSize = 11,
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            PlotAreaBorderThickness = new OxyThickness(0),
            Axes = { new LinearAxis { Position = AxisPosition.Bottom, Title = "time (s)", AxislineStyle = LineStyle.Solid } },
        };
    }

    public void AddPanel(string axisTitle, double low, double high)
    {
        const double Gap = 0.05;
        _plot.Axes.Add(_axis = new LinearAxis
        {
            Key = _added.ToString(CultureInfo.InvariantCulture),
            Title = Literal(axisTitle),
            Position = AxisPosition.Left,
            StartPosition = 1 - ((_added + 1 - Gap) / _panels),
            EndPosition = 1 - ((_added + Gap + ((double)_captionPx / _panelPx)) / _panels),
            Minimum = low,
            Maximum = high,
            IntervalLength = 30,
            AxisTitleDistance = 22,
            AxislineStyle = LineStyle.Solid,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromRgb(235, 235, 235),
        });
        _added++;
    }

    public void AddLine(IEnumerable<DataPoint> points, OxyColor shade, double px) => _plot.Series.Add(new LineSeries
    {
        YAxisKey = _axis.Key,
        Color = shade,
        StrokeThickness = px,
        LineJoin = LineJoin.Round,
        ItemsSource = points.ToList(),
    });

    public void AddCaption(string text, bool bold) => _plot.Annotations.Add(new TextAnnotation
    {
        YAxisKey = _axis.Key,
        Text = Literal(text),
        TextPosition = new DataPoint(0, _axis.Maximum),
        TextHorizontalAlignment = HorizontalAlignment.Left,
        TextVerticalAlignment = VerticalAlignment.Bottom,
        FontWeight = bold ? FontWeights.Bold : FontWeights.Normal,
        StrokeThickness = 0,
        ClipByYAxis = false,
    });

    /// <summary>Shades a stretch of every panel. Its outline keeps a short one visible.</summary>
    public void Shade(double fromS, double toS) => _plot.Annotations.Add(new RectangleAnnotation
    {
        MinimumX = fromS,
        MaximumX = toS,
        Fill = OxyColors.LightGray,
        Stroke = OxyColors.LightGray,
        StrokeThickness = 1,
        Layer = AnnotationLayer.BelowSeries,
        ClipByYAxis = false,
    });

    // Not every viewer honours dominant-baseline, and without the workaround those cut off the title.
    public string ToSvg() => SvgExporter.ExportToString(
        _plot, WidthPx, MarginsPx + (_panelPx * _panels), isDocument: false, useVerticalTextAlignmentWorkaround: true);

    /// <summary>With a margin, and never empty.</summary>
    public static (double Low, double High) Range(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double low = finite.Min(), high = finite.Max();
        double margin = high > low ? Math.Max(0.05 * (high - low), 1e-6 * Math.Abs(high)) : Math.Max(1, 0.05 * Math.Abs(high));
        return (low - margin, high + margin);
    }

    /// <summary>The lowest and highest point of each stretch, so that thinning hides nothing brief.</summary>
    public static IEnumerable<DataPoint> Extremes(int count, Func<int, double> timeS, Func<int, double> value, int points)
    {
        int stretch = (count / (points / 2)) + 1;
        for (int from = 0; from < count; from += stretch)
        {
            IEnumerable<int> indices = Enumerable.Range(from, Math.Min(stretch, count - from));
            foreach (int index in new[] { indices.MinBy(value), indices.MaxBy(value) }.Distinct().Order())
            {
                yield return new DataPoint(timeS(index), value(index));
            }
        }
    }

    /// <summary>OxyPlot escapes markup, but throws on what XML forbids and reads _{ and ^{ as typesetting.</summary>
    private static string Literal(string text) =>
        string.Concat(text.EnumerateRunes().Select(r => Rune.IsControl(r) || r.Value is 0xFFFE or 0xFFFF ? new Rune(' ') : r))
            .Replace("_{", "_\u200B{", StringComparison.Ordinal)
            .Replace("^{", "^\u200B{", StringComparison.Ordinal);
}
