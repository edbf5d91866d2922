namespace EmgForce.Training.Health;

/// <summary>Looks a recording over for what would spoil a model. docs/reference/recordings.md gives the rules.</summary>
internal static class HealthCheck
{
    private const int FewestSamples = 32;

    public static IReadOnlyList<Finding> Of(Recording recording)
    {
        Signal[] emg = Usable(recording, SignalRole.Emg), envelopes = EnvelopeSigns.Find(emg);
        IEnumerable<Finding> ofChannels = emg.AsParallel().AsOrdered().SelectMany(signal => OfChannel(signal, envelopes.Contains(signal)));
        return
        [
            .. Gaps(recording), .. Losses(recording), .. ofChannels, .. DuplicateChannels.Find(emg),
            .. Misleading(recording, emg, envelopes),
        ];
    }

    /// <summary>The quick checks, for faults that training would neither notice nor survive.</summary>
    public static IEnumerable<Finding> Misleading(Recording recording)
    {
        Signal[] emg = Usable(recording, SignalRole.Emg);
        return Misleading(recording, emg, EnvelopeSigns.Find(emg));
    }

    private static IEnumerable<Finding> Misleading(Recording recording, Signal[] emg, Signal[] envelopes)
    {
        IEnumerable<Finding?> findings =
        [
            RepeatedRows.Find([.. emg.Except(envelopes)], recording.Annotations),
            envelopes.Length == 0 ? null : new Finding(
                FindingKind.Envelope,
                envelopes.Length == emg.Length && emg.Length > 1 ? null : envelopes[0].Label,
                (envelopes is [var lone] ? $"'{lone.Label}' looks " : $"{envelopes.Length} of the {emg.Length} EMG channels look ")
                + "rectified or smoothed. A board sees raw EMG, so export the raw signal."),
            .. Usable(recording, SignalRole.Target).Select(Spikes.Find),
            .. Disturbances([.. emg.Except(envelopes)]),
        ];
        return findings.OfType<Finding>();
    }

    private static IEnumerable<Finding?> Disturbances(Signal[] emg)
    {
        Spectrogram[] channels =
        [
            .. emg.Where(signal => signal.RateHz == emg[0].RateHz && signal.Samples.Length == emg[0].Samples.Length)
                .Where(Spectrogram.Suits).AsParallel().AsOrdered().Select(signal => new Spectrogram(signal)).Where(each => each.IsLive),
        ];
        return channels.Length == 0 ? [] : [.. Interference.Find(channels), RaisedFloor.Find(channels)];
    }

    private static Signal[] Usable(Recording recording, SignalRole role) =>
        [.. recording.WithRole(role).Where(signal => signal.Samples.Length >= FewestSamples)];

    private static IEnumerable<Finding> Gaps(Recording recording) =>
        recording.Annotations.Where(mark => mark.Text == Annotation.Gap).ToList() is [_, ..] gaps
            ? [new(FindingKind.Gap, null, $"{gaps.Count} {(gaps.Count == 1 ? "gap lasts" : "gaps last")} "
                + $"{gaps.Sum(gap => gap.DurationS):0.###} s in all, the first at {gaps.Min(gap => gap.OnsetS):0.###} s. "
                + "Training leaves gaps out; check the link.")]
            : [];

    private static IEnumerable<Finding> Losses(Recording recording) =>
        recording.Annotations.Where(mark => mark.Text.StartsWith(Annotation.Lost, StringComparison.Ordinal)).ToList() is [_, ..] losses
            ? [new(FindingKind.Gap, null, $"Lost packets leave {Phrases.Count(losses.Count, "gap")}, "
                + $"the first at {losses.Min(loss => loss.OnsetS):0.###} s. Check the link.")]
            : [];

    private static IEnumerable<Finding> OfChannel(Signal signal, bool isEnvelope)
    {
        // An envelope rightly lies flat on its floor at rest.
        if (isEnvelope)
        {
            yield break;
        }

        var quality = ChannelQuality.Of(signal);
        string label = signal.Label;
        if (quality.IsFlat)
        {
            yield return new(FindingKind.Dead, label, $"'{label}' is dead, one flat line, for {Percent(quality.FlatShare)} of the time. "
                + "Check that electrode and its lead.");
        }

        if (quality.Clips)
        {
            yield return new(FindingKind.Clipping, label, $"'{label}' clips: {Percent(quality.ClippedShare)} of its samples stay at its "
                + "highest or lowest value. Lower the gain, or check the contact.");
        }

        if (quality.Hums)
        {
            string level = $"{quality.Hum:G3} {signal.Unit}".TrimEnd();
            yield return new(FindingKind.MainsHum, label, $"'{label}' has mains hum at {quality.HumHz} Hz, of {level} RMS beside "
                + $"{quality.Quiet:G3} of resting EMG. Check its contact and the reference electrode.");
        }
    }

    internal static string Percent(double share) => $"{100 * share:G3} %";
}
