namespace EmgForce.Training.Fitting;

/// <summary>The hops in which the wearer was truly at rest, in order, and each channel's usual waveform length in them.</summary>
internal sealed record RestingHops(Example[] Hops, double[] Lengths)
{
    private const float Idle = 0.1f;

    public static RestingHops Of(IReadOnlyList<Example> real)
    {
        // A muscle follows its cue late, so the busier part of what is marked as rest is none.
        Example[] idle = [.. real.Where(example => example.Efforts.All(effort => Math.Abs(effort) < Idle))];
        (IReadOnlyList<Example> pool, double share) = 20 * idle.Length > real.Count ? (idle, 0.6) : (real, 0.05);
        double most = pool.Select(example => SummedRecordings.Activity(example.Sums!)).LowerQuantile(share);
        Example[] hops = [.. pool.Where(example => SummedRecordings.Activity(example.Sums!) <= most)];
        int channels = hops[0].Sums!.Channels;
        return new RestingHops(hops, [.. Enumerable.Range(0, channels).Select(channel =>
            1 + (double)hops.Select(hop => hop.Sums!.Values[((int)SumKind.Length * channels) + channel]).LowerQuantile(0.5))]);
    }
}
