namespace EmgForce.Simulation.Imu;

/// <summary>A sensor's output data rate.</summary>
internal sealed class SampleTimer(int turnOnUs)
{
    private long _periodUs;
    private long _dueUs;

    /// <summary>A rate of 0 turns the sensor off. One that was off needs its turn-on time before the first sample.</summary>
    public void Set(double rateHz, long nowUs)
    {
        long periodUs = rateHz > 0 ? (long)(1e6 / rateHz) : 0;
        if (periodUs != _periodUs)
        {
            _dueUs = _periodUs == 0 ? nowUs + turnOnUs + periodUs : Math.Max(_dueUs, nowUs + periodUs);
            _periodUs = periodUs;
        }
    }

    /// <summary>How many samples have fallen due since the last call.</summary>
    public long Take(long nowUs)
    {
        long samples = _periodUs == 0 || nowUs < _dueUs ? 0 : 1 + (nowUs - _dueUs) / _periodUs;
        _dueUs += samples * _periodUs;
        return samples;
    }
}
