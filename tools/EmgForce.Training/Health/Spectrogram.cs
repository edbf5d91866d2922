namespace EmgForce.Training.Health;

/// <summary>A narrow peak in one window.</summary>
/// <param name="Hz">As sampled, so possibly folded.</param>
/// <param name="TimesRest">Its power over that of the channel's whole band at rest.</param>
/// <param name="TimesUsual">Its power over that of the same frequency in the tenth of the windows where that is weakest.</param>
internal readonly record struct SpectralLine(double Hz, double TimesRest, double TimesUsual);

/// <summary>One channel from 20 to 450 Hz in windows of about a second, taken apart into narrow lines and the floor under them.</summary>
internal sealed class Spectrogram
{
    public const double LowestHz = 20;

    private const int MostSamples = 600_000, FewestWindows = 64;
    private const int FloorBins = 24;

    /// <summary>The bins of muscle, which is random, stand this far above their median about once in 2^50.</summary>
    private const double Prominence = 50;

    private readonly float[][] _powers;
    private readonly float[][] _floors;
    private readonly int _lowBin;
    private readonly int _highBin;
    private readonly double _restPower;

    public Spectrogram(Signal signal)
    {
        int length = LengthAt(signal.RateHz), whole = signal.Samples.Length / length;
        int count = Math.Min(whole, Math.Max(FewestWindows, MostSamples / length));
        int stride = count < whole ? (signal.Samples.Length - length) / (count - 1) : length;
        (RateHz, BinHz, StepS) = (signal.RateHz, signal.RateHz / length, stride / signal.RateHz);
        (_lowBin, _highBin) = ((int)Math.Ceiling(LowestHz / BinHz), (int)(HighestHz / BinHz));
        float[] taper = Array.ConvertAll(MathNet.Numerics.Window.HannPeriodic(length), weight => (float)weight);
        _powers = [.. Enumerable.Range(0, count).Select(window => Powers(signal.Samples.AsSpan(window * stride, length), taper))];
        _floors = Array.ConvertAll(_powers, Floor);
        double[] floorPowers = Array.ConvertAll(_floors, floor => TensorPrimitives.Sum<float>(floor) / Math.Log(2));
        _restPower = floorPowers.LowerQuantile(0.1);
        FloorLevels = Array.ConvertAll(floorPowers, power => IsLive ? Math.Sqrt(power / _restPower) : 1);
    }

    public double RateHz { get; }

    public double BinHz { get; }

    public double HighestHz => Math.Min(450, (RateHz / 2) - 3);

    /// <summary>From one window to the next. Those of a long recording are spread over it.</summary>
    public double StepS { get; }

    /// <summary>By window, the amplitude without the lines, in multiples of that in the quietest tenth.</summary>
    public double[] FloorLevels { get; }

    public bool IsLive => _restPower > 0;

    public static bool Suits(Signal signal) => signal.RateHz is >= 150 and <= 1e5 && signal.Samples.Length >= 4 * LengthAt(signal.RateHz);

    /// <summary>The lines of each window.</summary>
    public SpectralLine[][] Lines()
    {
        Dictionary<int, double> usual = [];
        SpectralLine Line(float[] power, int bin)
        {
            if (!usual.TryGetValue(bin, out double weakest))
            {
                weakest = _powers.Select(other => Lobe(other, bin)).LowerQuantile(0.1);
                usual[bin] = weakest;
            }

            // Exact for one tone under a Hann window.
            (double below, double peak, double above) = (Math.Sqrt(power[bin - 1]), Math.Sqrt(power[bin]), Math.Sqrt(power[bin + 1]));
            double offset = 2 * (above - below) / (below + (2 * peak) + above);
            return new SpectralLine((bin + offset) * BinHz, Lobe(power, bin) / _restPower, Lobe(power, bin) / weakest);
        }

        return [.. _powers.Zip(_floors, (power, floor) => Enumerable.Range(_lowBin, _highBin - _lowBin)
            .Where(bin => power[bin] > Prominence * floor[bin] && power[bin] > power[bin - 1] && power[bin] >= power[bin + 1])
            .Select(bin => Line(power, bin)).ToArray())];
    }

    private static int LengthAt(double rateHz) => Spectrum.PaddedLength((int)(0.75 * rateHz));

    private static double Lobe(float[] power, int bin) => (double)power[bin - 1] + power[bin] + power[bin + 1];

    private float[] Powers(ReadOnlySpan<float> samples, float[] taper)
    {
        float[] tapered = new float[samples.Length];
        TensorPrimitives.Subtract(samples, TensorPrimitives.Sum(samples) / samples.Length, tapered);
        TensorPrimitives.Multiply(tapered, taper, tapered);
        float[] powers = Spectrum.Magnitudes(tapered)[..(_highBin + 1)];
        TensorPrimitives.Multiply(powers, powers, powers);
        return powers;
    }

    private float[] Floor(float[] power)
    {
        float[] floor = new float[power.Length];
        int bins = _highBin - _lowBin, blocks = Math.Max(1, bins / FloorBins);
        for (int block = 0; block < blocks; block++)
        {
            Range range = (_lowBin + (bins * block / blocks))..(_lowBin + (bins * (block + 1) / blocks));
            Span<float> part = floor.AsSpan(range);
            power.AsSpan(range).CopyTo(part);
            part.Sort();
            part.Fill(part[part.Length / 2]);
        }

        return floor;
    }
}
