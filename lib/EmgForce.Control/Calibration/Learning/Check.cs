using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>Runs a model's own integers on blocks.</summary>
internal sealed class Check(Model model, BlockList blocks, ILayerKernel kernel) : IJob
{
    private readonly SteadyPass _pass = new(model.Regressor, kernel);
    private readonly Shaper _shaper = new(model.Shaping, model.RestLevel);
    private int _next;
    private bool _filled;
    private double _error;
    private double _effort;

    /// <summary>How many blocks of rest would have moved the limb.</summary>
    public int Twitches;

    /// <summary>The RMS error as a share of a motionless limb's.</summary>
    public double Error => FixedMath.Root((long)(_error / (_effort + 1) * (1 << 28))) / (double)(1 << 14);

    public bool Step()
    {
        Block block = blocks[_next];
        if (!_filled)
        {
            block.Fill(model.Inputs, _pass.Inputs);
            _filled = true;
            return false;
        }

        if (!_pass.Step())
        {
            return false;
        }

        for (int dof = 0; dof < model.Shaping.Length; dof++)
        {
            double effort = block.EffortOf(dof), miss = _pass.Outputs[dof] - effort;
            _error += miss * miss;
            _effort += effort * effort;
        }

        Twitches += block.Motion == 0 && !block.Early && !_shaper.IsRest(_pass.Outputs) ? 1 : 0;
        _filled = false;
        _next++;
        return _next == blocks.Length;
    }
}
