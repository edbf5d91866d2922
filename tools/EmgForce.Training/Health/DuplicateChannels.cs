namespace EmgForce.Training.Health;

/// <summary>Finds channels and recordings that copy another, even at another gain, offset or polarity.</summary>
internal static class DuplicateChannels
{
    private const int MostSteps = 4096;
    private const int FingerprintSteps = 256;

    /// <summary>Neighbours on a dense grid stay well below this, since each has its own amplifier's noise.</summary>
    private const float LeastLikeness = 0.9999f;

    /// <summary>Which way the EMG first moves, which a copy keeps through any conversion. Null if it hardly moves.</summary>
    public static string? Fingerprint(Recording recording)
    {
        float[] samples = recording.WithRole(SignalRole.Emg) is [var first, ..] ? first.Samples : [];
        string rises = string.Concat(samples.Zip(samples.Skip(1), (before, after) => after > before ? '+' : '-').Take(FingerprintSteps));
        return rises.Count('+') > FingerprintSteps / 8 ? rises : null;
    }

    public static IEnumerable<Finding> Find(IReadOnlyList<Signal> emg)
    {
        // Steps leave out the offset and the drift, which unlike channels can share.
        float[][] steps = [.. emg.Select(signal => Quantiles.Picks(signal.Samples.Length - 1).Take(MostSteps)
            .Select(at => signal.Samples[at + 1] - signal.Samples[at]).ToArray())];
        for (int channel = 1; channel < emg.Count; channel++)
        {
            Signal signal = emg[channel];
            int copy = Array.FindIndex(steps, 0, channel, other => other.Length == steps[channel].Length
                && Math.Abs(TensorPrimitives.CosineSimilarity(other, steps[channel])) > LeastLikeness);
            if (copy >= 0)
            {
                string how = emg[copy].Samples.AsSpan().SequenceEqual(signal.Samples) ? "" : ", but for its scale or a trace of noise";
                yield return new Finding(FindingKind.Duplicate, signal.Label,
                    $"'{signal.Label}' is a duplicate of '{emg[copy].Label}'{how}. Check the wiring and the export.");
            }
        }
    }
}
