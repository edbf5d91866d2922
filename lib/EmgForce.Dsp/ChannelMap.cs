using System;

namespace EmgForce.Dsp;

/// <summary>Gives each of a model's channels the sums of the electrodes that now lie over its muscle.</summary>
/// <remarks>A sum is at most 2^53, and its gain below 2^10, so their product fits. The result is held to the sum's own limit.</remarks>
internal sealed class ChannelMap(SignalPlan signal)
{
    /// <summary>A turn is counted in these parts of the distance between two electrodes.</summary>
    public const int StepsPerElectrode = 4;

    private const int DenseChannels = 12;
    private const int GainBits = 8;
    private const int AmplitudeRows = (int)SumKind.Length + 1;
    private const long AmplitudeLimit = (1L << 35) - 1;

    private readonly int[] _gains = new int[AmplitudeRows * signal.Channels];
    private readonly int _channels = signal.Channels;
    private readonly int _rowMask = signal.SumMask | (1 << (int)SumKind.Length);
    private readonly HopSums _blended = new(signal.Channels);

    /// <summary>Channel 0 is nearest to this electrode, and this many steps, from -2 to 1, beyond it.</summary>
    private int _nearest;
    private int _beyond;

    /// <summary>The two electrodes that have changed places, or equal.</summary>
    private int _first;
    private int _second;

    /// <summary>Each channel's sums from its nearest electrode alone, which fluctuate as much as they did in training.</summary>
    public readonly HopSums Nearest = new(signal.Channels);

    /// <summary>Whether a turn blends neighbours, with gains. In a dense ring the nearest is near enough, and far cheaper.</summary>
    public readonly bool Blends = signal.Channels < DenseChannels;

    /// <summary>False while every channel is at its own electrode, when there is nothing to apply.</summary>
    public bool IsMoved;

    /// <param name="steps">From 0 to less than a whole ring: how far each muscle has moved toward the higher electrodes.</param>
    public void Turn(int steps)
    {
        int nearest = (steps + (StepsPerElectrode / 2)) / StepsPerElectrode;
        _nearest = nearest % _channels;
        _beyond = steps - (nearest * StepsPerElectrode);
        _first = 0;
        _second = 0;
        IsMoved = steps != 0;
    }

    /// <summary>Each channel needs one before a turn is applied.</summary>
    /// <param name="channel">Of the model.</param>
    /// <param name="log">On the scale of <see cref="FixedMath.Log2"/>. It is held within an octave either way.</param>
    public void SetGain(int channel, int log)
    {
        // A parabola that is within 6 % of the power of two, and stays below 2.
        log = log > FixedMath.Octave ? FixedMath.Octave : log < -FixedMath.Octave ? -FixedMath.Octave : log;
        int gain = (1 << GainBits) + (log * (736 + log) / 1024);
        _gains[((int)SumKind.Squares * _channels) + channel] = (gain * gain) >> GainBits;
        _gains[((int)SumKind.Magnitude * _channels) + channel] = gain;
        _gains[((int)SumKind.Length * _channels) + channel] = gain;
    }

    /// <summary>Takes the place of any turn and its gains.</summary>
    public void Swap(int first, int second)
    {
        Turn(0);
        _first = first;
        _second = second;
        IsMoved = true;
    }

    /// <summary>Turns a mask of electrodes into one of the channels that are nearest to them. Other bits stay.</summary>
    public int ChannelsOf(int electrodes)
    {
        int all = (1 << _channels) - 1, ring = electrodes & all;
        int differ = ((ring >> _first) ^ (ring >> _second)) & 1;
        ring ^= (differ << _first) | (differ << _second);
        return (electrodes & ~all) | (ring >> _nearest) | ((ring & ((1 << _nearest) - 1)) << (_channels - _nearest));
    }

    /// <summary>Returns the sums by channel, and leaves those by electrode as they are.</summary>
    /// <param name="sums">By electrode.</param>
    /// <param name="mayBlend">False while an electrode is lost, so that it spoils one channel and not two.</param>
    public HopSums Apply(HopSums sums, bool mayBlend)
    {
        long[] from = sums.Values, to = Nearest.Values;
        int channels = _channels, nearest = _nearest, end = HopSums.RawRow * channels;

        // One copy moves all the rows, and then each gets back the electrodes that went round its end.
        Array.Copy(from, nearest, to, 0, end);
        for (int at = 0; at < end && nearest != 0; at += channels)
        {
            Array.Copy(from, at, to, at + channels - nearest, nearest);
        }

        for (int at = 0; at < end && _first != _second; at += channels)
        {
            to[at + _first] = from[at + _second];
            to[at + _second] = from[at + _first];
        }

        if (_first != _second || !Blends)
        {
            return Nearest;
        }

        // Counts of crossings and turns differ little between neighbours, and do not grow with the signal.
        Array.Copy(to, _gains.Length, _blended.Values, _gains.Length, end - _gains.Length);
        for (int row = 0; row < AmplitudeRows; row++)
        {
            if (((_rowMask >> row) & 1) != 0)
            {
                Blend(row * channels, mayBlend ? _beyond : 0, row == (int)SumKind.Squares ? HopSums.SquaresLimit : AmplitudeLimit);
            }
        }

        return _blended;
    }

    private void Blend(int start, int beyond, long limit)
    {
        long[] from = Nearest.Values, to = _blended.Values;
        int[] gains = _gains;
        int last = start + _channels - 1;

        // Walking away from the neighbour that is blended in, each value is read once.
        int step = beyond < 0 ? 1 : -1, at = step > 0 ? start : last, end = (step > 0 ? last : start) + step;
        long share = -step * beyond, neighbour = from[end - step];
        do
        {
            long own = from[at], value = ((own + ((neighbour - own) * share / StepsPerElectrode)) * gains[at]) >> GainBits;
            to[at] = value < limit ? value : limit;
            neighbour = own;
            at += step;
        }
        while (at != end);
    }
}
