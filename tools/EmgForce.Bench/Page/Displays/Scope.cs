using System.Numerics;
using EmgForce.Client;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace EmgForce.Bench.Page.Displays;

/// <summary>Each point spans the least and the greatest of its samples, in µV, so that decimation hides no spike.</summary>
internal sealed record Traces(int PointsPerS, double[][] Min, double[][] Max);

/// <param name="Db">By channel and bin: the RMS of a sine wave at that frequency, in dB re 1 µV.</param>
internal sealed record Spectrum(double BinHz, double[][] Db);

/// <summary>The last two seconds of the electrodes' signals, without their offset, for any number of viewers.</summary>
internal sealed class Scope
{
    private const int PointsPerS = 250;
    private const int KeptS = 2;
    private const double HighPassHz = 10;
    private const double FloorUv = 0.01;

    private readonly Lock _lock = new();
    private double[][] _rings = [];
    private double[] _offsets = [];
    private int _rateHz = PointsPerS;
    private long _written;
    private long _firstValid;

    public void Add(SampleBlock block, double microvoltsPerCount)
    {
        lock (_lock)
        {
            if (block.Restarted || block.RateHz != _rateHz || block.Counts.Length != _rings.Length)
            {
                (_rateHz, _firstValid) = (block.RateHz, _written);
                _rings = [.. block.Counts.Select(_ => new double[KeptS * _rateHz])];
                _offsets = [.. block.Counts.Select(counts => counts.FirstOrDefault() * microvoltsPerCount)];
            }

            double follow = 1 - Math.Exp(-2 * Math.PI * HighPassHz / _rateHz);
            foreach ((int channel, double[] ring) in _rings.Index())
            {
                for (int sample = 0; sample < block.Length; sample++)
                {
                    double value = (block.Counts[channel][sample] * microvoltsPerCount) - _offsets[channel];
                    _offsets[channel] += follow * value;
                    ring[(_written + sample) % ring.Length] = value * (1 - (follow / 2));
                }
            }

            _written += block.Length;
        }
    }

    /// <summary>The points after a viewer's place, which moves on; null if there are none.</summary>
    public Traces? Since(ref long place)
    {
        lock (_lock)
        {
            int step = Math.Max(1, _rateHz / PointsPerS);
            long from = Math.Max(place, Math.Max(_firstValid, _written - (KeptS * _rateHz)));
            int points = (int)(_written - from) / step;
            place = from + (points * step);
            double[][][] spans = [.. _rings.Select(ring => Slice(ring, from, points * step).Chunk(step).ToArray())];
            double[][] Each(Func<double[], double> pick) =>
                [.. spans.Select(channel => Array.ConvertAll(channel, span => Math.Round(pick(span), 1)))];
            return points == 0 ? null : new Traces(_rateHz / step, Each(Enumerable.Min), Each(Enumerable.Max));
        }
    }

    /// <summary>The RMS of the last fifth of a second.</summary>
    public double[] LevelsUv() =>
        [.. Newest(0.2).Channels.Select(samples => Math.Round(Math.Sqrt(samples.Average(value => value * value)), 1))];

    /// <summary>Of the last half second or so.</summary>
    public Spectrum Spectrum()
    {
        (int rateHz, double[][] channels) = Newest(0.512);
        double[] window = Window.HannPeriodic((int)Math.Round(0.512 * rateHz));
        double rmsPerMagnitude = Math.Sqrt(2) / window.Sum();
        return new Spectrum((double)rateHz / window.Length, [.. channels.Select(samples =>
        {
            Complex[] bins = [.. samples.Zip(window, (value, weight) => new Complex(value * weight, 0))];
            Fourier.Forward(bins, FourierOptions.NoScaling);
            return Array.ConvertAll(
                bins[..(bins.Length / 2)],
                bin => Math.Round(20 * Math.Log10(Math.Max(FloorUv, bin.Magnitude * rmsPerMagnitude))));
        })]);
    }

    private static double[] Slice(double[] ring, long from, int count) =>
        [.. Enumerable.Range(0, count).Select(sample => ring[(from + sample + ring.Length) % ring.Length])];

    private (int RateHz, double[][] Channels) Newest(double seconds)
    {
        lock (_lock)
        {
            int count = (int)Math.Round(seconds * _rateHz);
            return (_rateHz, [.. _rings.Select(ring => Slice(ring, _written - count, count))]);
        }
    }
}
