namespace EmgForce.Research.Methods.Features;

internal static class Montage
{
    /// <summary>Replaces the EMG with each electrode minus the next, in the file's order.</summary>
    public static Recording SingleDifferential(Recording recording)
    {
        IReadOnlyList<Signal> emg = Matching.Emg(recording);
        IEnumerable<Signal> pairs = emg.Zip(emg.Skip(1), Difference);
        return recording with { Signals = [.. pairs, .. recording.Signals.Where(signal => signal.Role != SignalRole.Emg)] };
    }

    private static Signal Difference(Signal one, Signal next)
    {
        float[] samples = new float[Math.Min(one.Samples.Length, next.Samples.Length)];
        float weight = -(float)Matching.UnitRatio(next.Unit, one.Unit);
        TensorPrimitives.MultiplyAdd(next.Samples.AsSpan(0, samples.Length), weight, one.Samples.AsSpan(0, samples.Length), samples);
        return one with { Label = $"{one.Label} - {next.Label}", Samples = samples };
    }
}
