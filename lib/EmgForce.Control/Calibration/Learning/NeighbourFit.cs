namespace EmgForce.Control.Calibration.Learning;

/// <summary>
/// Explains one feature of each channel by what the channel and its two neighbours used to show. With so few unknowns it
/// carries over to motions that it was not fitted to.
/// </summary>
internal sealed class NeighbourFit
{
    private const int Unknowns = 4;

    /// <summary>In squared standard deviations per example.</summary>
    private const double Ridge = 0.01;

    private readonly Equations[] _fits;
    private readonly double[] _example = new double[Unknowns + 1];
    private int _examples;

    public NeighbourFit(int channels)
    {
        _fits = new Equations[channels];
        for (int channel = 0; channel < channels; channel++)
        {
            _fits[channel] = new Equations(Unknowns, 1);
        }
    }

    public void Add(double[] before, double[] now)
    {
        for (int channel = 0; channel < _fits.Length; channel++)
        {
            Gather(before, channel);
            _example[Unknowns] = now[channel] - before[channel];
            _fits[channel].Add(_example);
        }

        _examples++;
    }

    public void Solve(int channel)
    {
        for (int unknown = 0; unknown < Unknowns - 1; unknown++)
        {
            _fits[channel].Rows[unknown][unknown] += _examples * Ridge * Block.Deviation * Block.Deviation;
        }

        while (!_fits[channel].Step())
        {
        }
    }

    public void Predict(double[] before, double[] now)
    {
        for (int channel = 0; channel < _fits.Length; channel++)
        {
            Gather(before, channel);
            now[channel] = before[channel];
            for (int unknown = 0; unknown < Unknowns; unknown++)
            {
                now[channel] += _example[unknown] * _fits[channel].Rows[unknown][Unknowns];
            }
        }
    }

    private void Gather(double[] before, int channel)
    {
        int channels = _fits.Length;
        _example[0] = before[channel];
        _example[1] = before[(channel + 1) % channels] - before[channel];
        _example[2] = before[(channel + channels - 1) % channels] - before[channel];
        _example[3] = 1;
    }
}
