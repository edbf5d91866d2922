using System.Text.Json;
using EmgForce.Training.Health;
using OxyPlot;

namespace EmgForce.Training.Plotting;

/// <summary>A recording's signals over time, each captioned with what the health check found.</summary>
internal static class RecordingPlot
{
    private const int MostPanels = 40;
    private const int MostShades = 500;
    private const int PointsPerPanel = 2000;

    public static string Svg(Recording recording, IReadOnlyList<Finding> findings)
    {
        ILookup<string?, string> found = findings.ToLookup(
            finding => finding.Signal, finding => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{finding.Kind}").Replace('_', ' '));
        Signal[] all = [.. recording.Signals.Where(signal => signal.Samples.Length > 0)];
        Signal[] used = [.. all.Where(signal => signal.Role is SignalRole.Emg or SignalRole.Imu or SignalRole.Target)];
        used = used.Length > 0 ? used : all;
        Signal[] shown = [.. used.Index()
            .OrderBy(each => (!found.Contains(each.Item.Label), each.Item.Role != SignalRole.Target, each.Item.Role != SignalRole.Emg))
            .Take(MostPanels).OrderBy(each => each.Index).Select(each => each.Item)];
        string subtitle = (findings.Count == 0 ? "nothing wrong was found" : string.Join(", ", found[null].Append("findings are in bold")))
            + (shown.Length < used.Length ? $"; {shown.Length} of {used.Length} signals" : "") + "; grey: gaps";

        var plot = new StackedPlot(Path.GetFileName(recording.Name), subtitle, shown.Length, panelPx: 110, captioned: true);
        foreach (Signal signal in shown)
        {
            float[] samples = signal.Samples;
            (double low, double high) = StackedPlot.Range([samples.Min(), samples.Max()]);
            plot.AddPanel(signal.Unit, low, high);
            plot.AddLine(
                StackedPlot.Extremes(samples.Length, n => n / signal.RateHz, n => samples[n], PointsPerPanel), OxyColors.Black, 0.7);
            plot.AddCaption(
                $"{signal.Label} ({string.Join(", ", found[signal.Label].Prepend(signal.Role.ToString().ToLowerInvariant()))})",
                bold: found.Contains(signal.Label));
        }

        foreach (Annotation gap in recording.Annotations.Where(mark => mark.Text == Annotation.Gap).Take(MostShades))
        {
            plot.Shade(gap.OnsetS, gap.OnsetS + gap.DurationS);
        }

        return plot.ToSvg();
    }
}
