namespace EmgForce.Training.Signals;

/// <summary>A whole recording's per-hop sums and features, computed by the board's own code.</summary>
internal sealed class HopTable(SignalPlan plan, HopSums[] hops)
{
    private const int SampleBytes = 3;

    public IReadOnlyList<HopSums> Hops => hops;

    public static HopTable Compute(SignalPlan plan, int[][] counts)
    {
        var hops = new HopSums[counts[0].Length / plan.HopSamples];
        for (int hop = 0; hop < hops.Length; hop++)
        {
            hops[hop] = new HopSums(plan.Channels) { LastSample = ((hop + 1) * plan.HopSamples) - 1 };
        }

        byte[] bytes = new byte[SampleBytes * plan.HopSamples];
        for (int channel = 0; channel < plan.Channels; channel++)
        {
            var filter = new ChannelFilter(plan, channel);
            for (int hop = 0; hop < hops.Length; hop++)
            {
                Pack(counts[channel].AsSpan(hop * plan.HopSamples, plan.HopSamples), bytes);
                if (hop == 0)
                {
                    filter.Prime(bytes, 0);
                }

                filter.Run(bytes, 0, bytes.Length, SampleBytes);
                filter.EndHop(hops[hop].Values);
            }
        }

        return new HopTable(plan, hops);
    }

    /// <summary>Writes samples as the chip sends them.</summary>
    public static void Pack(ReadOnlySpan<int> counts, Span<byte> bytes)
    {
        for (int index = 0; index < counts.Length; index++)
        {
            bytes[SampleBytes * index] = (byte)(counts[index] >> 16);
            bytes[(SampleBytes * index) + 1] = (byte)(counts[index] >> 8);
            bytes[(SampleBytes * index) + 2] = (byte)counts[index];
        }
    }

    /// <summary>Each hop's model inputs, in one array that the next hop overwrites.</summary>
    public IEnumerable<int[]> Inputs(InputPlan inputs, MotionAt? motion = null)
    {
        var stage = new InputStage(plan, inputs);
        var mended = new HopSums(plan.Channels);
        int[]? reading = motion is null ? null : new int[9];
        foreach (HopSums sums in hops)
        {
            motion?.Invoke(sums.LastSample, reading!);
            sums.Values.CopyTo(mended.Values, 0);
            while (!stage.Step(mended, reading))
            {
            }

            yield return stage.Inputs;
        }
    }
}
