using System;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>Reduces hops to the means of steady half seconds, as they come.</summary>
/// <remarks>A block has at most 50 hops, each sum at most 2^53 and each IMU value 2^20, so its totals fit.</remarks>
internal sealed class BlockLog
{
    internal const int BlockMs = 500;

    /// <summary>For the wearer to react to a new cue, and for the filters to settle.</summary>
    private const int SkipMs = 350;
    private const int Steady = Effort.Full / 10;

    private readonly int _channels;
    private readonly int _blockHops;
    private readonly int _skipHops;
    private readonly int _firstRow;
    private readonly int _capacity;
    private readonly long[] _totals;
    private readonly int[] _effortTotals;
    private readonly int[] _imuTotals;

    /// <summary>The efforts at which the present hold began.</summary>
    private readonly int[] _anchor;
    private int _hops;
    private int _imuReadings;
    private int _hold;
    private int _leadOff;

    /// <summary>The channels that have been on the skin for a whole block.</summary>
    internal int EverOnMask;

    /// <summary>The channels whose lifting spoils a block, once they have been on the skin.</summary>
    internal int WatchedMask;
    internal readonly Block Blocks;
    internal int Count;
    internal int Spoiled;

    /// <summary>Any blocks beyond the capacity are dropped.</summary>
    public BlockLog(SignalPlan signal, int dofs, int capacity, int imuInputs = 0)
    {
        _channels = signal.Channels;
        _blockHops = BlockMs * signal.RateHz / (1000 * signal.HopSamples);
        _skipHops = SkipMs * signal.RateHz / (1000 * signal.HopSamples);
        _hops = -_skipHops;
        _firstRow = (int)SumKind.Length;
        int lastRow = _firstRow;
        for (int row = 0; row < HopSums.RawRow; row++)
        {
            _firstRow = signal.Needs((SumKind)row) && row < _firstRow ? row : _firstRow;
            lastRow = signal.Needs((SumKind)row) && row > lastRow ? row : lastRow;
        }

        _totals = new long[(lastRow + 1 - _firstRow) * _channels];
        _effortTotals = new int[dofs];
        _imuTotals = new int[imuInputs];
        _anchor = new int[dofs];
        _capacity = capacity;
        Blocks = new Block(capacity, dofs, imuInputs, _channels, _firstRow, lastRow + 1 - _firstRow);
    }

    public void Observe(HopSums sums, int[] efforts, int[]? imu = null)
    {
        int[] anchor = _anchor, effortTotals = _effortTotals;
        bool moved = sums.AfterGap;
        for (int dof = anchor.Length - 1; dof >= 0; dof--)
        {
            int change = efforts[dof] - anchor[dof];
            moved |= change > Steady || change < -Steady;
        }

        if (moved)
        {
            Array.Copy(efforts, anchor, anchor.Length);
            Interrupt();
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
        for (int at = totals.Length - 1, from = _firstRow * _channels; at >= 0; at--)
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
        if (_hops == _blockHops)
        {
            Close();
            Clear();
        }
    }

    /// <summary>Ends the present hold, as when hops are missing.</summary>
    public void Interrupt()
    {
        Clear();
        _hops = -_skipHops;
        _hold++;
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

    private void Close()
    {
        if ((~_leadOff & ~EverOnMask & WatchedMask) != 0)
        {
            // An electrode has only now come on, so it was off in all the blocks so far.
            Spoiled += Count;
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
