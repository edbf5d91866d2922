using MathNet.Numerics.Statistics;

namespace EmgForce.Research.Methods.Classical;

/// <summary>Each muscle's envelope, the median of its electrodes', as a share of its peak in training.</summary>
/// <param name="Peaks">By muscle; infinite for one that was dead in training, so that it stays at its floor.</param>
/// <param name="Floors">By muscle, as a share. The low-pass undershoots to 0 after a sudden stop, and 0 has no logarithm.</param>
internal sealed record MuscleEnvelopes(double[] Peaks, double[] Floors)
{
    private const double LowestFloor = 1e-4;

    public static MuscleEnvelopes Learn(TrainingData data)
    {
        double[][] columns = Join(data, Medians);
        double[] peaks = Array.ConvertAll(columns, column => column.Max() > 0 ? column.Max() : double.PositiveInfinity);
        return new(peaks, [.. columns.Zip(peaks, (column, peak) =>
            Math.Max(LowestFloor, column.Where(value => value > 0).DefaultIfEmpty().Percentile(5) / 2 / peak))]);
    }

    public static MuscleEnvelopes Read(BinaryReader reader) => new(reader.ReadArray<double>(), reader.ReadArray<double>());

    /// <summary>Each take's columns, end to end.</summary>
    public static double[][] Join(TrainingData data, Func<SignalSet, int[], double[][]> columnsOf)
    {
        double[][][] takes = [.. data.Takes.Select(take => columnsOf(take.Signals, take.Positions))];
        return [.. takes[0].Select((_, column) => takes.SelectMany(take => take[column]).ToArray())];
    }

    /// <summary>By muscle and then position.</summary>
    public double[][] Of(TrainingData data) => Join(data, Of);

    /// <summary>By muscle and then position.</summary>
    public double[][] Of(SignalSet signals, int[] positions) =>
    [
        .. Medians(signals, positions).Select((column, muscle) =>
            Array.ConvertAll(column, value => Math.Max(value / Peaks[muscle], Floors[muscle]))),
    ];

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(Peaks);
        writer.WriteArray(Floors);
    }

    private static double[][] Medians(SignalSet signals, int[] positions) => Array.ConvertAll(signals.Muscles, channels =>
    {
        double[][] electrodes = Array.ConvertAll(channels, channel =>
        {
            float[] envelope = Envelope.Of(signals.Emg[channel], signals.RateHz);
            return Array.ConvertAll(positions, position => (double)envelope[position]);
        });
        return electrodes.Length == 1 ? electrodes[0] : Array.ConvertAll(electrodes.Transposed(), ArrayStatistics.MedianInplace);
    });
}
