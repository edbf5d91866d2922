using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>Refits a copy of every layer, gates included, by a fixed number of batches of gradient descent in integers.</summary>
internal sealed class Refit : IJob
{
    private const int FirstBatches = 26, LastBatches = 22;
    private const int BatchSize = 32, LeanBatchSize = 8;

    /// <summary>As <see cref="LayerDescent.Descend"/> takes it. The layers share it, and it falls to 0 over the batches.</summary>
    private const double FirstRate = 0.06;

    /// <summary>These bring an output's error into the range of a layer's input. A gate counts half.</summary>
    private const int EffortDivisor = 4, GateDivisor = 8;

    private readonly Model _model;
    private readonly LayeredRegressor _old;
    private readonly BlockList _all;
    private readonly ILayerKernel _kernel;
    private readonly RefitExamples _examples;
    private readonly SteadyPass _oldPass;
    private readonly DenseLayer[] _layers;
    private readonly LayerDescent[] _descents;

    /// <summary>Of the layers as they began, which is near enough. The first needs none.</summary>
    private readonly DenseLayer[] _transposed;
    private readonly int _batchSize;
    private readonly double _rate;
    private LayerCopy? _copy;
    private SteadyPass? _pass;
    private Phase _phase;
    private int _batches = FirstBatches;
    private int _batch;

    /// <summary>The block, the example or the row that the phase has reached.</summary>
    private int _index;
    private int _layer;
    private bool _hasTargets;

    /// <summary>The model whose layers it changes.</summary>
    public Model Result;

    /// <summary>From here on the screening's blocks hold this model's inputs, and serve no other.</summary>
    public Refit(Model model, Screening screening, ILayerKernel kernel)
    {
        Result = _model = model;
        _old = (LayeredRegressor)model.Regressor;
        _all = screening.All;
        _kernel = kernel;
        _examples = new RefitExamples(model, screening.Fitted, screening.Seconds);
        _oldPass = new SteadyPass(_old, kernel);
        _layers = new DenseLayer[_old.Layers.Length];
        _descents = new LayerDescent[_layers.Length];
        _transposed = new DenseLayer[_layers.Length];
        _rate = FirstRate / _layers.Length;

        // Only a stock board, which has no accelerator, needs a lean model.
        _batchSize = model.Signal.IsLean ? LeanBatchSize : BatchSize;
    }

    private enum Phase
    {
        Scale,
        Copy,
        Draw,
        RunOld,
        Run,
        Propagate,
        Descend,
    }

    /// <summary>Once it is done, makes it go on with the blocks that were held out too.</summary>
    public void GoOnWithAll()
    {
        _examples.Blocks = _all;
        _batches = LastBatches;
        _batch = 0;
    }

    public bool Step()
    {
        bool done = _phase switch
        {
            Phase.Scale => Scale(),
            Phase.Copy => Copy(),
            Phase.Draw => Draw(),
            Phase.RunOld => _hasTargets || _oldPass.Step(),
            Phase.Run => _pass!.Step(),
            Phase.Propagate => Propagate(),
            _ => Descend(),
        };
        if (done)
        {
            bool drawsNext = _phase == Phase.Descend || (_phase == Phase.Propagate && _index != 0);
            _phase = drawsNext ? Phase.Draw : _phase + 1;
        }

        return _batch == _batches;
    }

    private bool Scale()
    {
        _all[_index].KeepInputs(_model.Inputs, _oldPass.Inputs);
        _index = (_index + 1) % _all.Length;
        return _index == 0;
    }

    private bool Copy()
    {
        _copy ??= new LayerCopy(_old.Layers[_layer]);
        if (!_copy.Step())
        {
            return false;
        }

        _layers[_layer] = _copy.Layer;
        _descents[_layer] = new LayerDescent(_copy, _oldPass.Values[_layer].Length, _batchSize, _kernel);
        if (_layer > 0)
        {
            // Outputs count in finer steps than units do.
            _transposed[_layer] = _descents[_layer].Transposed(_layer + 1 < _layers.Length ? 0 : _old is Network ? 1 : 3);
        }

        _copy = null;
        _layer++;
        if (_layer < _layers.Length)
        {
            return false;
        }

        Result = _model.With(regressor: _old.WithLayers(_layers));
        _pass = new SteadyPass(Result.Regressor, _kernel);
        return true;
    }

    private bool Draw()
    {
        _hasTargets = _examples.Next(_oldPass.Inputs);
        System.Array.Copy(_oldPass.Inputs, _pass!.Inputs, _pass.Inputs.Length);
        _layer = _layers.Length - 1;
        return true;
    }

    /// <summary>Takes the example's errors back through one layer.</summary>
    private bool Propagate()
    {
        LayerDescent descent = _descents[_layer];
        int[] inputs = _pass!.Values[_layer];
        if (_layer + 1 == _layers.Length)
        {
            Compare(descent.Errors);
        }

        descent.Keep(_index, inputs);
        if (_layer == 0)
        {
            _index = (_index + 1) % _batchSize;
            return true;
        }

        int[] errors = _descents[_layer - 1].Errors;
        _kernel.Run(_transposed[_layer], descent.Errors, errors, tanh: false, -DenseLayer.InputLimit, DenseLayer.InputLimit);
        ApplySlopes(inputs, errors);
        _layer--;
        return false;
    }

    private void Compare(int[] errors)
    {
        for (int output = 0; output < errors.Length; output++)
        {
            int miss = _pass!.Outputs[output] - (_hasTargets ? _examples.Target(output) : _oldPass.Outputs[output]);
            errors[output] = Numbers.Round(miss / (output < _model.Shaping.Length ? EffortDivisor : GateDivisor), DenseLayer.InputLimit);
        }
    }

    private void ApplySlopes(int[] units, int[] errors)
    {
        const int One = Activation.TanhOutputOne;
        bool tanh = _old is Network;
        for (int unit = 0; unit < units.Length; unit++)
        {
            int value = units[unit];
            errors[unit] = tanh ? errors[unit] * (One - (value * value / One)) / One
                : value is > 0 and < DenseLayer.InputLimit ? errors[unit] : 0;
        }
    }

    private bool Descend()
    {
        _descents[_layer].Descend(_index, _rate * (_batches - _batch) / _batches);
        _index = (_index + 1) % _layers[_layer].Rows;
        _layer += _index == 0 ? 1 : 0;
        _batch += _layer == _layers.Length ? 1 : 0;
        return _layer == _layers.Length;
    }
}
