using EmgForce.Recordings;

namespace EmgForce.Benchmarks.Experiments;

/// <summary>A cuff that is put on differently, imitated by recombining a recording's channels.</summary>
/// <param name="Name">For tables.</param>
/// <param name="NeighbourShare">How much of each channel comes from the next: 1 is a turn by one electrode.</param>
/// <param name="GainSpread">Each channel's gain is drawn evenly from within this of 1.</param>
internal sealed record CuffShift(string Name, double NeighbourShare, double GainSpread)
{
    public static CuffShift Turned { get; } = new("turned by one, gains ±30 %", 1, 0.3);

    public static CuffShift HalfTurned { get; } = new("turned by half", 0.5, 0);

    public static CuffShift Unchanged { get; } = new("unchanged", 0, 0);

    public Recording Apply(Recording recording, int seed = 1)
    {
        var random = new Random(seed);
        Signal[] emg = [.. recording.WithRole(SignalRole.Emg)];
        Signal Shifted(Signal own)
        {
            double gain = 1 + (GainSpread * ((2 * random.NextDouble()) - 1));
            Signal next = emg[(Array.IndexOf(emg, own) + 1) % emg.Length];
            return own with { Samples = [.. own.Samples.Zip(next.Samples, (a, b) => (float)(gain * (a + (NeighbourShare * (b - a)))))] };
        }

        return recording with
        {
            Signals =
            [.. recording.Signals.Select(signal => signal.Role == SignalRole.Emg ? Shifted(signal) : signal)]
        };
    }
}
