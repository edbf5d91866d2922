namespace EmgForce.Simulation.Chips;

/// <summary>Samples the electrodes once per conversion, and keeps a few for a second chip that lags.</summary>
internal sealed class ElectrodeFeed(IElectrodes electrodes, int channels)
{
    private const int Depth = 8;

    private readonly double[] _volts = new double[Depth * channels];
    private readonly int[] _lifted = new int[Depth];
    private long _next;

    public void Rewind() => _next = 0;

    public ReadOnlySpan<double> Read(long index, int rateHz, out int liftedMask)
    {
        for (; _next <= index; _next++)
        {
            int newest = (int)(_next % Depth);
            electrodes.Sample(_next, rateHz, _volts.AsSpan(newest * channels, channels));
            _lifted[newest] = electrodes.LiftedMask;
        }

        int slot = (int)(Math.Max(index, _next - Depth) % Depth);
        liftedMask = _lifted[slot];
        return _volts.AsSpan(slot * channels, channels);
    }
}
