using System;
using EmgForce.Dsp;

namespace EmgForce.Models.Cuff;

/// <summary>
/// Finds from ordinary use, in bounded steps, that the cuff has turned or two leads are swapped, and sets the
/// <see cref="Map"/> to match. It reads the electrodes' own sums, so what it has decided never colours what it sees.
/// </summary>
/// <remarks>A block is at most 200 lengths, each below 2^36.</remarks>
internal sealed class CuffTracker
{
    /// <summary>In <see cref="Report"/>, beside the turn in the low byte and the mask of swapped leads in the high half.</summary>
    public const int MisfitBit = 1 << 8;

    /// <summary>After a change, the quicker features need this long to forget the old placement.</summary>
    private const int SettleMs = 300;
    private const int StepMs = 25;

    private readonly TaughtShapes _taught;
    private readonly RecentShapes _recent;
    private readonly PlacementScores _scores;
    private readonly PlacementJudge _judge;
    private readonly TurnedGains _gains;
    private readonly long[] _lengths;
    private readonly int[] _shape;
    private readonly int _blockHops;
    private readonly int _settleHops;
    private readonly int _stepsPerHop;
    private int _hops;
    private int _shapeLength;
    private int _hopsToSettle;
    private int _stepsLeft;
    private Work _work;

    public readonly ChannelMap Map;

    /// <summary>Whether the limb must wait: for a turn to be sure, or for the features to follow it.</summary>
    public bool Holds;

    /// <summary>What it has found, as the status carries it. It is 0 for a cuff that sits as it did in training.</summary>
    public int Report;

    /// <summary>For measuring the load: it takes every block for a contraction, and blends the channels whatever it finds.</summary>
    public bool AtFullCost;

    private CuffTracker(SignalPlan signal, RingPlan plan, TaughtShapes taught)
    {
        int hopMs = 1000 * signal.HopSamples / signal.RateHz;
        _taught = taught;
        _recent = new RecentShapes(signal.Channels);
        _scores = new PlacementScores(taught, _recent);
        _judge = new PlacementJudge(plan, _scores, _recent);
        _lengths = new long[signal.Channels];
        _shape = new int[signal.Channels];
        _blockHops = (plan.BlockMs + hopMs - 1) / hopMs;
        _settleHops = SettleMs / hopMs;
        _stepsPerHop = (hopMs + StepMs - 1) / StepMs;
        Map = new ChannelMap(signal);
        _gains = new TurnedGains(taught, _recent, Map);
    }

    private enum Work
    {
        None,
        Remember,
        Score,
        Judge,
    }

    /// <summary>Counts each time that it takes another placement.</summary>
    public int Changes => _judge.Changes;

    /// <summary>Null unless the model says that its channels are a ring, listens to all of them, and knows two motions.</summary>
    public static CuffTracker? For(Model model)
    {
        int channels = model.Signal.Channels, all = (1 << channels) - 1;
        LossPlan losses = model.Inputs.Losses;

        // Losses are judged by electrode, which is sound only while all the channels are alike in that.
        bool isRing = model.Ring != null && channels >= RingPlan.FewestChannels && (losses.UsedMask & all) == all
            && ((losses.SpareMask & all) == 0 || (losses.SpareMask & all) == all);
        return isRing && TaughtShapes.Of(model) is { } taught ? new CuffTracker(model.Signal, model.Ring!, taught) : null;
    }

    /// <summary>Takes in a hop. Returns true if there is work for <see cref="Step"/>.</summary>
    /// <param name="sums">By electrode.</param>
    /// <param name="isSound">False for a hop that may not be muscle on every electrode. It spoils its block.</param>
    public bool Observe(HopSums sums, bool isSound)
    {
        if (_hopsToSettle > 0)
        {
            _hopsToSettle--;
            Holds = _judge.InDoubt || _hopsToSettle > 0;
        }

        long[] lengths = _lengths, values = sums.Values;
        isSound |= AtFullCost;
        if (_hops == _blockHops || (_hops > 0 && !isSound))
        {
            _hops = 0;
            Array.Clear(lengths, 0, lengths.Length);
        }

        if (isSound)
        {
            for (int channel = lengths.Length - 1, from = (int)SumKind.Length * lengths.Length; channel >= 0; channel--)
            {
                lengths[channel] += values[from + channel];
            }

            _hops++;
        }

        // With many channels the scoring outlasts a block, and the next is passed over.
        _stepsLeft = _stepsPerHop;
        return _work != Work.None || _hops == _blockHops;
    }

    /// <summary>Returns true when this hop's share of the work is done.</summary>
    public bool Step()
    {
        switch (_work)
        {
            case Work.None:
                _work = CloseBlock() || AtFullCost ? Work.Remember : Work.None;
                return true;
            case Work.Remember:
                _recent.Add(_shape);
                _scores.Begin();
                _work = Work.Score;
                break;
            case Work.Score:
                _work = _scores.Step() ? Work.Judge : Work.Score;
                if (_work == Work.Judge)
                {
                    return false;
                }

                break;
            default:
                Conclude();
                _work = Work.None;
                return _hops != _blockHops;
        }

        _stepsLeft--;
        return _stepsLeft == 0;
    }

    /// <summary>Returns whether the block was a contraction with a shape.</summary>
    private bool CloseBlock()
    {
        int[] shape = _shape;
        int sum = 0;
        for (int channel = shape.Length - 1; channel >= 0; channel--)
        {
            shape[channel] = FixedMath.Log2(_lengths[channel] / _blockHops);
            sum += shape[channel];
        }

        _shapeLength = Shape.Normalise(shape);
        return _shapeLength >= _taught.LeastLength && sum >= _taught.ActiveLevel * shape.Length;
    }

    private void Conclude()
    {
        PlacementJudge judge = _judge;
        int changes = judge.Changes;
        judge.Judge();
        if (AtFullCost)
        {
            Turn(1);
            return;
        }

        if (judge.Changes != changes)
        {
            _hopsToSettle = _settleHops;
            _gains.Forget();
        }

        Holds = judge.InDoubt || _hopsToSettle > 0;
        Report = judge.Misfits ? MisfitBit : 0;
        if (judge.IsSwap)
        {
            int first = _scores.FirstLeads[judge.Placement], second = _scores.SecondLeads[judge.Placement];
            Map.Swap(first, second);
            Report |= ((1 << first) | (1 << second)) << 16;
        }
        else
        {
            int steps = judge.TurnSteps, ring = _shape.Length * ChannelMap.StepsPerElectrode;
            Turn(steps);
            Report |= (2 * steps > ring ? steps - ring : steps) & byte.MaxValue;
        }
    }

    private void Turn(int steps)
    {
        Map.Turn(steps);
        if (steps != 0 && Map.Blends)
        {
            _gains.Learn(steps, _scores.NearestToNewest(_judge.Placement), _shapeLength);
        }
    }
}
