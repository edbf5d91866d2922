namespace EmgForce.Recordings;

/// <summary>
/// Changes a signal's rate with a Kaiser-windowed sinc. Output n stands for time n / toHz. The kernel is short,
/// because whatever it looks ahead is delay. One instance may serve many channels and threads.
/// </summary>
internal sealed class Resampler
{
    public const double LowestRateHz = 200;
    public const double HighestRateHz = 10_000;

    private const double LongestLookAheadSeconds = 0.020;
    private const int LookAheadSlowSamples = 6;
    private const double KaiserBeta = 5;

    // Rounding an output's time to this fraction of an input sample adds error below -70 dB.
    private const int Phases = 4000;

    private readonly double _fromHz;
    private readonly double _toHz;
    private readonly int _reach;
    private readonly double[]?[] _kernels = new double[Phases][];

    public Resampler(double fromHz, double toHz)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(fromHz);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(toHz);
        _fromHz = fromHz;
        _toHz = toHz;
        double seconds = Math.Min(LookAheadSlowSamples / Math.Min(fromHz, toHz), LongestLookAheadSeconds);
        _reach = fromHz == toHz ? 1 : Math.Max(1, (int)(seconds * fromHz + 1e-9));
    }

    /// <summary>The number of outputs whose newest input exists. Before the first input, its value is held.</summary>
    public int OutputCount(int inputCount)
    {
        int count = checked((int)(Math.Max(0, inputCount - _reach) * _toHz / _fromHz) + 2);
        while (count > 0 && NewestInput(Position(count - 1)) >= inputCount)
        {
            count--;
        }

        return count;
    }

    /// <summary>The time of the newest input sample that an output waits for.</summary>
    public double NewestInputSeconds(int outputIndex) => NewestInput(Position(outputIndex)) / _fromHz;

    /// <summary>Always returns a new array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Apply(float[] samples)
    {
        if (_fromHz == _toHz)
        {
            return (float[])samples.Clone();
        }

        float[] outputs = new float[OutputCount(samples.Length)];
        for (int n = 0; n < outputs.Length; n++)
        {
            long position = Position(n);
            int phase = (int)(position % Phases);
            double[] kernel = _kernels[phase] ??= DesignKernel(phase);
            int oldest = (int)(position / Phases) - _reach + 1;
            double sum = 0;
            for (int tap = 0; tap < kernel.Length; tap++)
            {
                sum += kernel[tap] * samples[Math.Max(0, oldest + tap)];
            }

            outputs[n] = (float)sum;
        }

        return outputs;
    }

    /// <summary>An output's time, in units of one phase of an input sample.</summary>
    private long Position(int outputIndex) => (long)(outputIndex * _fromHz / _toHz * Phases + 0.5);

    private long NewestInput(long position) => (position + Phases - 1) / Phases + _reach - 1;

    private double[] DesignKernel(int phase)
    {
        // Going down, the cut-off sits below the new Nyquist rate, so that what folds back stays near the band's edge.
        double cyclesPerInput = Math.Min(0.5, 0.45 * _toHz / _fromHz);
        double[] kernel = new double[NewestInput(phase) + _reach];
        double total = 0;
        for (int tap = 0; tap < kernel.Length; tap++)
        {
            double distance = tap - _reach + 1 - (double)phase / Phases;
            double angle = 2 * Math.PI * cyclesPerInput * distance;
            double window = BesselI0(KaiserBeta * Math.Sqrt(1 - distance * distance / _reach / _reach));
            total += kernel[tap] = window * (angle == 0 ? 1 : Math.Sin(angle) / angle);
        }

        // An electrode's offset dwarfs its signal, so any difference in DC gain between phases would be a loud tone.
        for (int tap = 0; tap < kernel.Length; tap++)
        {
            kernel[tap] /= total;
        }

        return kernel;
    }

    private static double BesselI0(double x)
    {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-12; k++)
        {
            term *= x * x / (4 * k * k);
            sum += term;
        }

        return sum;
    }
}
