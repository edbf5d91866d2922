using EmgForce.Research.Selection;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace EmgForce.Research.Reports;

/// <summary>R² against the swept setting: the mean, and each target behind it.</summary>
internal static class SweepPlot
{
    public static string Svg(SweepResult sweep)
    {
        IReadOnlyList<SweepPoint> points = sweep.Points;
        bool named = sweep.Over == SweepAxis.Features, several = points[0].Targets.Count > 1;
        double[] places = [.. points.Select((point, index) => named ? index : double.Parse(point.Setting, CultureInfo.InvariantCulture))];
        PlotModel plot = new()
        {
            Title = $"{sweep.Model}, on held-out data",
            TitleFontSize = 15,
            Subtitle = several ? "black: mean; grey: each target" : null,
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
        };
        Axis across = named ? new CategoryAxis { ItemsSource = points.Select(point => point.Setting).ToList(), IsTickCentered = true }
            : sweep.Over == SweepAxis.Channels ? new LogarithmicAxis { Base = 2, Minimum = 0.9, Maximum = 1.1 * places[^1] }
            : new LinearAxis { MinimumPadding = 0.05, MaximumPadding = 0.05 };
        (across.Position, across.Title) = (AxisPosition.Bottom, sweep.Heading());
        (across.AxisTitleDistance, across.MinorTickSize) = (12, 0);
        if (named)
        {
            (across.Minimum, across.Maximum) = (-0.5, points.Count - 0.5);
        }

        plot.Axes.Add(across);
        plot.Axes.Add(new LinearAxis
        {
            Title = "R²",
            AxisTitleDistance = 12,
            MinimumPadding = 0.08,
            MaximumPadding = 0.08,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromRgb(235, 235, 235),
        });
        for (int dof = 0; several && dof < points[0].Targets.Count; dof++)
        {
            AddLine(points.Select(point => point.Targets[dof].R2), OxyColor.FromRgb(170, 170, 170), 2.5);
        }

        AddLine(points.Select(point => point.R2), OxyColors.Black, 4);
        return SvgExporter.ExportToString(plot, 720, 440, isDocument: false, useVerticalTextAlignmentWorkaround: true);

        void AddLine(IEnumerable<double?> scores, OxyColor shade, double markerPx) => plot.Series.Add(new LineSeries
        {
            Color = shade,
            StrokeThickness = markerPx / 2,
            MarkerType = MarkerType.Circle,
            MarkerFill = shade,
            MarkerSize = markerPx,
            ItemsSource = places.Zip(scores, (place, r2) => new DataPoint(place, r2 ?? double.NaN)).ToList(),
        });
    }
}
