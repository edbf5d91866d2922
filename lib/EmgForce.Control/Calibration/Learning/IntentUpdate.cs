using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>
/// Makes the intent classifier accept the blocks. Where it is near to taking one for an unfamiliar activity or a clench, that
/// output's weights get the smallest change that clears the block. The outputs for interference and noise stay as they are.
/// </summary>
internal sealed class IntentUpdate : IJob
{
    private const int Unfamiliar = (int)SignalClass.Unfamiliar - 1, Clench = (int)SignalClass.Clench - 1;

    /// <summary>How far below even odds a block must end, so that the same motion passes again.</summary>
    private const int Margin = 3 * IntentModel.LogOddsOne;

    private readonly Model _model;
    private readonly IntentModel _old;
    private readonly BlockList _blocks;
    private readonly ILayerKernel _kernel;
    private readonly SteadyPass _pass;
    private readonly LayerCopy _last;
    private readonly int[] _logOdds = new int[IntentModel.Outputs];
    private bool _copied;
    private bool _filled;
    private int _next;

    /// <summary>How many blocks the old classifier would have refused for those two reasons.</summary>
    public int Refused;

    public IntentUpdate(Model model, BlockList blocks, ILayerKernel kernel)
    {
        _model = model;
        _old = model.Intent!;
        _blocks = blocks;
        _kernel = kernel;
        _pass = new SteadyPass(_old.Classifier, kernel);
        _last = new LayerCopy(_old.Classifier.Layers[_old.Classifier.Layers.Length - 1]);
    }

    public Model Result() => _model.With(intent: new IntentModel(
        (Network)_old.Classifier.WithLayer(_old.Classifier.Layers.Length - 1, _last.Layer), _old.RestLogs, _old.LeastRoughness));

    public bool Step()
    {
        if (!_copied)
        {
            _copied = _last.Step();
        }
        else if (!_filled)
        {
            // A block does not keep the roughness. A wearer's usual one is about an octave above the least.
            _blocks[_next].Fill(_model.Inputs, _pass.Inputs);
            _pass.Inputs[_model.Inputs.Count] = Numbers.Round((double)_old.LeastRoughness + FixedMath.Octave, FixedMath.Octave);
            _filled = true;
        }
        else if (_pass.Step())
        {
            Refused += _pass.Outputs[Unfamiliar] > 0 || _pass.Outputs[Clench] > 0 ? 1 : 0;
            _kernel.Run(_last.Layer, _pass.Taps, _logOdds, tanh: false, -Effort.Limit, Effort.Limit);
            Clear(Unfamiliar);
            Clear(Clench);
            _filled = false;
            _next++;
        }

        return _next == _blocks.Length;
    }

    private void Clear(int output)
    {
        double excess = _logOdds[output] + Margin, squares = 1;
        if (excess <= 0)
        {
            return;
        }

        int[] taps = _pass.Taps;
        foreach (int tap in taps)
        {
            squares += tap * tap;
        }

        short[] weights = _last.Layer.Weights;
        double step = excess * (1 << _last.Layer.Shift) / squares;
        for (int column = 0, first = output * taps.Length; column < taps.Length; column++)
        {
            weights[first + column] = (short)Numbers.Round(weights[first + column] - (step * taps[column]), _last.MostWeight);
        }
    }
}
