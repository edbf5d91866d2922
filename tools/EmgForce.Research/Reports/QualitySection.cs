using EmgForce.Training.Health;
using static EmgForce.Research.Reports.Html;

namespace EmgForce.Research.Reports;

internal static class QualitySection
{
    private const double FullBarDb = 40;

    public static Html Of(Recording recording, int mostRows)
    {
        IReadOnlyList<Signal> emg = recording.WithRole(SignalRole.Emg);
        HashSet<string?> duplicates = [.. DuplicateChannels.Find(emg).Select(finding => finding.Signal)];
        var rows = emg.AsParallel().AsOrdered().Select((signal, index) =>
        {
            var quality = ChannelQuality.Of(signal);
            string concerns =
                string.Join(", ", duplicates.Contains(signal.Label) ? quality.Concerns.Append("duplicate") : quality.Concerns);
            return (Index: index, Signal: signal, Quality: quality, Concerns: concerns);
        }).ToList();
        return Join(
            Tag("h3", "Signal quality"),
            Note("RMS of the raw signal from 20 to 450 Hz, in its quietest and busiest tenths. Contrast is their ratio; "
                + "a full bar is 40 dB."
                + (rows.Count > mostRows ? $" {mostRows} of {rows.Count} channels are listed, chosen by their concerns." : "")),
            Table(
                ["Channel", "Quiet", "Active", "Contrast (dB)", "Hum", "Clipped (%)", "Flat (%)", "Concerns"],
                rows.OrderBy(row => row.Concerns.Length == 0).Take(mostRows).OrderBy(row => row.Index).Select(row => new Html[]
                {
                    WithUnit(row.Signal.Label, row.Signal.Unit),
                    Number(row.Quality.Quiet),
                    Number(row.Quality.Active),
                    Gauge(row.Quality.ContrastDb / FullBarDb, Fixed(row.Quality.ContrastDb, 1)),
                    Number(row.Quality.Hum),
                    Fixed(100 * row.Quality.ClippedShare, 2),
                    Fixed(100 * row.Quality.FlatShare, 1),
                    row.Concerns.Length > 0 ? Tag("strong", row.Concerns) : "none",
                })));
    }
}
