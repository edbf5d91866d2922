namespace EmgForce.Dsp;

/// <summary>The running state of one feature on every channel.</summary>
/// <remarks>
/// A level is at most 255 sums, so below 2^61. A transformed value is from 0 to 2^31, so scaling it stays below 2^63.
/// A low-pass takes only sums below 2^36, never the squares.
/// </remarks>
internal sealed class FeatureTrack
{
    private readonly Feature _feature;
    private readonly InputScaling _scaling;
    private readonly int _channels;
    private readonly int _firstInput;
    private readonly long[] _levels;

    /// <summary>The window's past sums, hop by hop, or the low-pass's four states per channel.</summary>
    private readonly long[] _history;
    private int _oldest;

    /// <param name="feature">What to compute.</param>
    /// <param name="channels">How many inputs it fills.</param>
    /// <param name="scaling">For all the model's inputs.</param>
    /// <param name="firstInput">Where this feature's inputs begin among them.</param>
    public FeatureTrack(Feature feature, int channels, InputScaling scaling, int firstInput)
    {
        _feature = feature;
        _channels = channels;
        _scaling = scaling;
        _firstInput = firstInput;
        _levels = new long[channels];
        int depth = feature.Scale == TimeScale.Window ? feature.Hops : feature.Scale == TimeScale.LowPass ? 4 : 0;
        _history = new long[depth * channels];
    }

    public int StateLength => 1 + _levels.Length + _history.Length;

    /// <summary>Writes the oldest row's position, the levels and the history, from <paramref name="at"/> on.</summary>
    public void Store(long[] state, int at)
    {
        state[at] = _oldest;
        System.Array.Copy(_levels, 0, state, at + 1, _channels);
        System.Array.Copy(_history, 0, state, at + 1 + _channels, _history.Length);
    }

    public void Load(long[] state, int at)
    {
        _oldest = (int)state[at];
        System.Array.Copy(state, at + 1, _levels, 0, _channels);
        System.Array.Copy(state, at + 1 + _channels, _history, 0, _history.Length);
    }

    /// <summary>Forgets a channel's past, as if every earlier hop had been like this one.</summary>
    public void Prime(HopSums sums, int channel)
    {
        long sum = sums.Values[((int)_feature.Sum * _channels) + channel];
        _levels[channel] = sum * _feature.Hops;
        bool lowPass = _feature.Scale == TimeScale.LowPass;
        int end = lowPass ? (4 * channel) + 4 : _history.Length;
        for (int at = lowPass ? 4 * channel : channel; at < end; at += lowPass ? 1 : _channels)
        {
            _history[at] = sum;
        }
    }

    /// <summary>Takes in a hop, and writes this feature's model inputs.</summary>
    public void Update(HopSums sums, int[] inputs)
    {
        long[] values = sums.Values, running = _levels, past = _history;
        int[] centres = _scaling.Centres, gains = _scaling.Gains;
        long high = _scaling.Limit, low = -high, hops = _feature.Hops;
        bool leaky = _feature.Scale == TimeScale.Leaky, window = _feature.Scale == TimeScale.Window;
        bool log = _feature.Transform == Transform.Log, root = _feature.Transform == Transform.Root;
        int count = _channels, from = (int)_feature.Sum * count, first = _firstInput, row = _oldest;

        for (int channel = 0; channel < count; channel++)
        {
            long level = values[from + channel];
            if (leaky)
            {
                long before = running[channel];
                level += before - (before / hops);
                running[channel] = level;
            }
            else if (window)
            {
                long dropped = past[row + channel];
                past[row + channel] = level;
                level += running[channel] - dropped;
                running[channel] = level;
            }
            else
            {
                // A second-order low-pass undershoots after a burst.
                level = _feature.Smoother!.Next(level, past, 4 * channel);
                level = level < 0 ? 0 : level;
            }

            level = log ? FixedMath.Log2(level) : root ? FixedMath.Root(level) : level < int.MaxValue ? level : int.MaxValue;
            int input = first + channel;
            level = ((level - centres[input]) * gains[input]) >> InputScaling.GainBits;
            inputs[input] = (int)(level > high ? high : level < low ? low : level);
        }

        _oldest = row + count < past.Length ? row + count : 0;
    }
}
