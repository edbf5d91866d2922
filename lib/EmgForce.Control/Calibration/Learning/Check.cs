using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>Runs a model's own integers on blocks, each as if it had lasted.</summary>
internal sealed class Check : IJob
{
    private readonly Model _model;
    private readonly BlockList _blocks;
    private readonly int[] _inputs;
    private readonly int[] _outputs;
    private IRegression? _regression;
    private int _next;
    private int _feature;
    private double _error;
    private double _effort;

    /// <summary>How many blocks of rest would have moved the limb.</summary>
    public int Twitches;

    public Check(Model model, BlockList blocks)
    {
        _model = model;
        _blocks = blocks;
        _inputs = new int[model.Inputs.Count];
        _outputs = new int[model.Regressor.OutputCount];
    }

    /// <summary>The absolute error as a share of a motionless limb's. Squares would let one muddled motion decide.</summary>
    public double Error => _error / _effort;

    public bool Step()
    {
        Block block = _blocks[_next];
        if (_regression == null)
        {
            _regression = _model.Regressor.BindSteady(_inputs, _outputs);
        }
        else if (_feature < _model.Inputs.Features.Length)
        {
            for (int channel = 0, channels = _model.Signal.Channels; channel < channels; channel++)
            {
                _inputs[(_feature * channels) + channel] = block.Input(_model.Inputs, _feature, channel);
            }

            _feature++;
            if (_feature == 1)
            {
                block.FillImu(_model.Inputs.Scaling, _inputs);
            }
        }
        else if (_regression.Step())
        {
            for (int dof = 0; dof < _model.Shaping.Length; dof++)
            {
                double effort = block.EffortOf(dof), miss = _outputs[dof] - effort;
                _error += Numbers.Abs(miss);
                _effort += Numbers.Abs(effort);
            }

            Twitches += block.Motion == 0 && !block.Opens && !new Shaper(_model.Shaping, _model.RestLevel).IsRest(_outputs) ? 1 : 0;
            _feature = 0;
            _next++;
            return _next == _blocks.Length;
        }

        return false;
    }
}
