using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>
/// Tries every turn of a ring of electrodes for the one under which the channels rise and fall most as the
/// patterns do. On a logarithmic scale a gain is an offset, which does not disturb that.
/// </summary>
internal sealed class PlacementSearch(Model model, BlockList blocks) : IJob
{
    /// <summary>Rest is partly the amplifier's noise, which tells nothing of the electrodes.</summary>
    private const double RestWeight = 0.25;
    private const int GainBound = 4 * FixedMath.Octave;

    private readonly Expectation _expected = new(model);
    private readonly int _channels = model.Signal.Channels;

    /// <summary>Weighted sums of expected level times found level. The last row and column stand for a level of 1.</summary>
    private readonly double[][] _products = Numbers.Matrix(model.Signal.Channels + 1, model.Signal.Channels + 1);
    private readonly double[] _found = new double[model.Signal.Channels + 1];
    private int _next;
    private int _best;
    private double _bestScore = double.MinValue;

    /// <summary>Null if the model knows none of the motions.</summary>
    public Placement? Result;

    public bool Step()
    {
        int index = _next++, candidate = index - blocks.Length;
        if (candidate < 0)
        {
            Add(blocks[index]);
            return false;
        }

        double[] foundTotals = _products[_channels];
        double weight = foundTotals[_channels], score = 0;
        if (weight == 0)
        {
            return true;
        }

        if (candidate < _channels)
        {
            for (int channel = 0; channel < _channels; channel++)
            {
                int source = Source(candidate, channel);
                score += _products[channel][source] - (_products[channel][_channels] * foundTotals[source] / weight);
            }

            _best = score > _bestScore ? candidate : _best;
            _bestScore = score > _bestScore ? score : _bestScore;
            return false;
        }

        Result = new Placement(new int[_channels], new int[_channels]);
        for (int channel = 0; channel < _channels; channel++)
        {
            int source = Result.Sources[channel] = Source(_best, channel);
            Result.LogGains[channel] = Numbers.Round((foundTotals[source] - _products[channel][_channels]) / weight, GainBound);
        }

        return true;
    }

    private int Source(int candidate, int channel) => (candidate + channel) % _channels;

    private void Add(Block block)
    {
        if (!_expected.Find(block))
        {
            return;
        }

        double[] found = _found;
        for (int channel = 0; channel <= _channels; channel++)
        {
            found[channel] = (block.Motion == 0 ? RestWeight : 1) * (channel < _channels ? block.Level(channel) : 1);
        }

        for (int channel = 0; channel <= _channels; channel++)
        {
            double expected = channel < _channels ? _expected.Value(channel) : 1;
            double[] row = _products[channel];
            for (int source = 0; source < row.Length; source++)
            {
                row[source] += expected * found[source];
            }
        }
    }
}
