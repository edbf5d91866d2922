namespace EmgForce.Training.Fitting;

/// <summary>One hop's sums as they would be if signals were scaled, slowed or added. No waveform is ever made.</summary>
internal sealed class MadeUpHop(int channels)
{
    private readonly double[] _rms = new double[channels], _magnitude = new double[channels], _length = new double[channels];
    private readonly double[] _crossings = new double[channels], _turns = new double[channels];

    public ReadOnlySpan<double> Lengths => _length;

    public MadeUpHop Set(HopSums sums)
    {
        long[] values = sums.Values;
        for (int channel = 0; channel < channels; channel++)
        {
            _rms[channel] = Math.Sqrt(values[At(SumKind.Squares, channel)]);
            _magnitude[channel] = values[At(SumKind.Magnitude, channel)];
            _length[channel] = values[At(SumKind.Length, channel)];
            _crossings[channel] = values[At(SumKind.Crossings, channel)];
            _turns[channel] = values[At(SumKind.Turns, channel)];
        }

        return this;
    }

    /// <summary>Sets a channel to a signal of this waveform length and spectrum.</summary>
    /// <param name="channel">Which.</param>
    /// <param name="length">The waveform length.</param>
    /// <param name="spectrum">Its frequencies are in cycles a sample.</param>
    /// <param name="samples">In a hop.</param>
    public void Set(int channel, double length, SourceSpectrum spectrum, int samples)
    {
        _length[channel] = length;
        _magnitude[channel] = length / (2 * Math.Sin(Math.PI * spectrum.Centre));
        _rms[channel] = spectrum.RmsOverMean * _magnitude[channel] / Math.Sqrt(samples);
        _crossings[channel] = 2 * spectrum.Centre * samples * HopSums.CountScale;
        _turns[channel] = 2 * spectrum.Upper * samples * HopSums.CountScale;
    }

    public MadeUpHop Scale(double[] gains, double common = 1)
    {
        for (int channel = 0; channel < channels; channel++)
        {
            double gain = gains[channel] * common;
            _rms[channel] *= gain;
            _magnitude[channel] *= gain;
            _length[channel] *= gain;
        }

        return this;
    }

    /// <summary>Moves the spectrum by a factor, as fatigue does when it slows the muscle fibres.</summary>
    public MadeUpHop Shift(double factor)
    {
        TensorPrimitives.Multiply(_length, factor, _length);
        TensorPrimitives.Multiply(_crossings, factor, _crossings);
        TensorPrimitives.Multiply(_turns, Math.Sqrt(factor), _turns);
        return this;
    }

    /// <summary>Two sources add in power, and two drives of one muscle in amplitude; an exponent may lie between.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MadeUpHop Add(MadeUpHop other, double power = 2)
    {
        double Sum(double a, double b) =>
            power == 2 ? Math.Sqrt((a * a) + (b * b)) : Math.Pow(Math.Pow(a, power) + Math.Pow(b, power), 1 / power);
        static double Share(double own, double added) => added * added / ((own * own) + (added * added) + 1);
        for (int channel = 0; channel < channels; channel++)
        {
            // The larger signal sets the crossings, and the steeper one the turns.
            _crossings[channel] +=
                Share(_magnitude[channel], other._magnitude[channel]) * (other._crossings[channel] - _crossings[channel]);
            _turns[channel] += Share(_length[channel], other._length[channel]) * (other._turns[channel] - _turns[channel]);
            _rms[channel] = Sum(_rms[channel], other._rms[channel]);
            _magnitude[channel] = Sum(_magnitude[channel], other._magnitude[channel]);
            _length[channel] = Sum(_length[channel], other._length[channel]);
        }

        return this;
    }

    public void WriteTo(HopSums sums)
    {
        const double MostSum = 1L << 35;
        long[] values = sums.Values;
        for (int channel = 0; channel < channels; channel++)
        {
            values[At(SumKind.Squares, channel)] = (long)Math.Min(_rms[channel] * _rms[channel], HopSums.SquaresLimit);
            values[At(SumKind.Magnitude, channel)] = (long)Math.Min(_magnitude[channel], MostSum);
            values[At(SumKind.Length, channel)] = (long)Math.Min(_length[channel], MostSum);
            values[At(SumKind.Crossings, channel)] = (long)_crossings[channel];
            values[At(SumKind.Turns, channel)] = (long)_turns[channel];
        }
    }

    private int At(SumKind kind, int channel) => ((int)kind * channels) + channel;
}

/// <summary>All that a hop's sums can tell of a spectrum. Frequencies are in cycles a sample.</summary>
/// <param name="Centre">What the crossings show.</param>
/// <param name="Upper">What the turns show: the same for a tone, and more for anything wider.</param>
/// <param name="RmsOverMean">1.11 for a tone, 1.25 for noise, and more for anything that comes in spikes.</param>
internal readonly record struct SourceSpectrum(double Centre, double Upper, double RmsOverMean);
