using System;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>Reduces hops to blocks of steady effort, as they come.</summary>
/// <remarks>A block has at most 50 hops, each sum at most 2^53 and each IMU value 2^20, so its totals fit.</remarks>
internal sealed class BlockLog
{
    /// <summary>For the wearer to react to a new cue, and for the filters to settle.</summary>
    private const int SkipMs = 350;
    private const int Steady = Effort.Full / 10;

    private readonly int _channels;
    private readonly int _blockHops;
    private readonly int _skipHops;
    private readonly int _capacity;
    private readonly FeatureLevels _features;
    private readonly long[] _totals;
    private readonly int[] _effortTotals;
    private readonly int[] _imuTotals;

    /// <summary>The efforts at which the present hold began.</summary>
    private readonly int[] _anchor;
    private int _hops;
    private int _hopsSinceGap;
    private int _imuReadings;
    private int _hold;
    private int _leadOff;

    /// <summary>A lean model's board has the heap for only half as many.</summary>
    internal readonly int BlocksPerSecond;

    /// <summary>The channels that have been on the skin for a whole block.</summary>
    internal int EverOnMask;

    /// <summary>The channels whose lifting spoils a block, once they have been on the skin.</summary>
    internal int WatchedMask;
    internal readonly Block Blocks;
    internal int Count;
    internal int Spoiled;

    /// <summary>Any blocks beyond so many seconds of them are dropped.</summary>
    public BlockLog(SignalPlan signal, Feature[] features, int dofs, int seconds, int imuInputs = 0)
    {
        _channels = signal.Channels;
        BlocksPerSecond = signal.IsLean || features.Length == 0 ? 2 : 4;
        _blockHops = signal.RateHz / (BlocksPerSecond * signal.HopSamples);
        _skipHops = SkipMs * signal.RateHz / (1000 * signal.HopSamples);
        _hops = -_skipHops;
        _features = new FeatureLevels(features, _channels);
        _totals = new long[_channels];
        _effortTotals = new int[dofs];
        _imuTotals = new int[imuInputs];
        _anchor = new int[dofs];
        _capacity = seconds * BlocksPerSecond;
        Blocks = new Block(_capacity, dofs, imuInputs, _channels, features.Length);
    }

    public void Observe(HopSums sums, int[] efforts, int[]? imu = null)
    {
        int[] anchor = _anchor, effortTotals = _effortTotals;
        if (sums.AfterGap)
        {
            Interrupt();
        }

        // Slow features must not remember the filters' ringing.
        _features.Update(sums.Values, forgets: _hopsSinceGap < _skipHops);
        _hopsSinceGap++;
        bool moved = false;
        for (int dof = anchor.Length - 1; dof >= 0; dof--)
        {
            int change = efforts[dof] - anchor[dof];
            moved |= change > Steady || change < -Steady;
        }

        if (moved)
        {
            Array.Copy(efforts, anchor, anchor.Length);
            EndHold();
        }

        _hops++;
        if (_hops <= 0)
        {
            return;
        }

        for (int dof = anchor.Length - 1; dof >= 0; dof--)
        {
            effortTotals[dof] += efforts[dof];
        }

        long[] totals = _totals, values = sums.Values;
        for (int at = totals.Length - 1, from = (int)SumKind.Length * _channels; at >= 0; at--)
        {
            totals[at] += values[from + at];
        }

        if (imu != null)
        {
            _imuReadings++;
            int[] imuTotals = _imuTotals;
            for (int axis = imuTotals.Length - 1; axis >= 0; axis--)
            {
                imuTotals[axis] += imu[axis];
            }
        }

        _leadOff |= sums.LeadOffMask;

        // A hop early, because a stock board has no time for all of a block's logarithms at once.
        if ((_hops == _blockHops - 1 || _blockHops == 1) && Count < _capacity)
        {
            Blocks.At(Count).WriteFeatures(_features);
        }

        if (_hops == _blockHops)
        {
            Close();
            Clear();
        }
    }

    /// <summary>Says that hops are missing.</summary>
    public void Interrupt()
    {
        _hopsSinceGap = 0;
        EndHold();
    }

    /// <summary>The mean of each motion's blocks at a light, a middling and a strong effort; null if there are none.</summary>
    public Patterns? Summarise(InputPlan plan)
    {
        var summary = new PatternSummary(plan, _anchor.Length);
        for (int index = 0; index < Count; index++)
        {
            summary.Add(Blocks.At(index));
        }

        return summary.Result();
    }

    private void EndHold()
    {
        Clear();
        _hops = -_skipHops;
        _hold++;
    }

    private void Close()
    {
        if ((~_leadOff & ~EverOnMask & WatchedMask) != 0)
        {
            // An electrode has only now come on, so it was off in all the blocks so far.
            Spoiled += Count;
            Blocks.At(Count < _capacity ? Count : 0).MoveTo(0);
            Count = 0;
        }

        EverOnMask |= ~_leadOff;
        if ((_leadOff & WatchedMask & EverOnMask) != 0)
        {
            Spoiled++;
        }
        else if (Count < _capacity)
        {
            Blocks.At(Count).Write(_effortTotals, _totals, _hops, _hold);
            Blocks.WriteImu(_imuTotals, _imuReadings);
            Count++;
        }
    }

    private void Clear()
    {
        _hops = _imuReadings = _leadOff = 0;
        Array.Clear(_imuTotals, 0, _imuTotals.Length);
        Array.Clear(_totals, 0, _totals.Length);
        Array.Clear(_effortTotals, 0, _effortTotals.Length);
    }
}
