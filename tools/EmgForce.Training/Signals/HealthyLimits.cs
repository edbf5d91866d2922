namespace EmgForce.Training.Signals;

/// <summary>Learns what each channel looks like while healthy, with margins wide enough for another day's efforts.</summary>
internal static class HealthyLimits
{
    private const int FewestRises = 300;
    private const double LongestStillS = 0.04;

    /// <summary>The ADS1299's noise at 250 SPS.</summary>
    private const double ShortedCountsRms = 0.14e-6 / AmplifierScale.VoltsPerCount;

    /// <param name="plan">How the sums were made.</param>
    /// <param name="hops">Settled hops, in order.</param>
    public static ChannelLimits[] Learn(SignalPlan plan, HopSums[] hops)
    {
        IEnumerable<long> Row(int row, int channel) => hops.Select(sums => sums.Values[(row * plan.Channels) + channel]);
        var channels = Enumerable.Range(0, plan.Channels).Select(channel => (
            Length: Row((int)SumKind.Length, channel).ToArray(),
            Swing: High(Row(HopSums.RawRow, channel).Zip(Row(HopSums.RawRow, channel).Skip(1), (a, b) => Math.Abs(a - b))),
            Hum: Math.Sqrt(Math.Max(0, High(Row(HopSums.HumRow, channel)))),
            Still: Row(HopSums.StillRow, channel).Max())).ToArray();

        // A channel that was weak in training may be as strong as its neighbours in a motion that was not recorded.
        double typicalLength = channels.Select(channel => High(channel.Length)).UpperMedian();
        double typicalSwing = channels.Select(channel => channel.Swing).UpperMedian();
        double typicalHum = channels.Select(channel => channel.Hum).UpperMedian();

        // Shorted leads still read the amplifier's own noise, whose mean step is 1.13 of its RMS.
        double shortedLength = 1.13 * ShortedCountsRms * Math.Sqrt(plan.RateHz / 250.0) * plan.HopSamples;
        return [.. channels.Select((channel, index) => new ChannelLimits
        {
            FlatLength = Whole(Math.Clamp(
                2 * shortedLength, channel.Length.LowerQuantile(0.001) / 8, channel.Length.LowerQuantile(0.001) / 2)),
            QuietLength = Whole(3 * channel.Length.LowerQuantile(0.1)),
            MaxLength = Whole(5 * Math.Max(High(channel.Length), typicalLength)),
            MaxSwing = Whole(6 * Math.Max(channel.Swing, typicalSwing)),
            MaxHum = Whole(3 * Math.Max(channel.Hum, typicalHum)),
            MaxHumShare = plan.IsLean ? 0 : HumShare(plan, hops, index, 3 * channel.Length.LowerQuantile(0.1)),
            MaxStill = Whole(Math.Min((1.5 * channel.Still) + 2, LongestStillS * plan.RateHz)),
        })];
    }

    private static int HumShare(SignalPlan plan, HopSums[] hops, int channel, double quietLength)
    {
        double Value(HopSums sums, int row) => sums.Values[(row * plan.Channels) + channel];
        double[] shares = [.. hops.Zip(hops.Skip(1), (before, sums) => (
                Length: Value(sums, (int)SumKind.Length), Hum: Value(sums, HopSums.HumRow), Before: Value(before, HopSums.HumRow)))
            .Where(hop => hop.Length > quietLength && hop.Hum > 2 * hop.Before)
            .Select(hop => 16 * hop.Hum / Math.Pow(hop.Length / plan.HopSamples, 2)).Order()];

        // Too few contractions do not show how pure one can be.
        return shares.Length < FewestRises ? 0 : byte.CreateSaturating(Math.Ceiling(1.2 * shares[(int)(0.999 * shares.Length)]));
    }

    private static int Whole(double value) => int.CreateSaturating(value);

    private static double High(IEnumerable<long> values) => values.LowerQuantile(0.999);
}
