using EmgForce.Dsp;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>
/// Follows a model's features before their transform and scaling, which are not known until the electrodes are found. To be
/// cheap, a leaky sum of the same steadiness stands in for a window or a low-pass.
/// </summary>
/// <remarks>A level is at most 255 sums, so below 2^61.</remarks>
internal sealed class FeatureLevels(Feature[] features, int channels)
{
    private const int LowPassHops = 4;

    private readonly long[] _levels = new long[features.Length * channels];

    /// <summary>With <paramref name="forgets"/>, it is as if every earlier hop had been like this one.</summary>
    public void Update(long[] sums, bool forgets)
    {
        long[] levels = _levels;
        int at = 0;
        foreach (Feature feature in features)
        {
            long hops = HopsOf(feature);
            for (int from = (int)feature.Sum * channels, end = at + channels; at < end; at++)
            {
                long level = levels[at];
                levels[at] = forgets ? sums[from++] * hops : level - (level / hops) + sums[from++];
            }
        }
    }

    /// <summary>Writes the logarithm of each feature's value on each channel.</summary>
    public void WriteLogs(short[] logs, int first)
    {
        int at = 0;
        foreach (Feature feature in features)
        {
            int offset = (feature.Scale == TimeScale.LowPass ? 0 : FixedMath.Log2(feature.Hops)) - FixedMath.Log2(HopsOf(feature));
            for (int end = at + channels; at < end; at++)
            {
                logs[first + at] = (short)(FixedMath.Log2(_levels[at]) + offset);
            }
        }
    }

    private static int HopsOf(Feature feature) =>
        feature.Scale == TimeScale.Leaky ? feature.Hops : feature.Scale == TimeScale.Window ? (feature.Hops + 1) / 2 : LowPassHops;
}
