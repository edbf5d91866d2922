namespace EmgForce.Recordings.Formats.Csv;

/// <summary>A table's time column in seconds.</summary>
internal sealed class TimeColumn
{
    // Units are a thousand times apart, so at most one of them gives a rate at which muscles or forces are sampled.
    private const double LowestLikelyRateHz = 20;
    private const double HighestLikelyRateHz = 5000;

    // Where a timer starts again: minutes and seconds, a 16-bit millis() and a 32-bit micros().
    private static readonly double[] Periods = [3600, 1 << 16, 1L << 32];

    private readonly TableColumn _column;

    /// <param name="column">One with at least a number.</param>
    /// <param name="givenUnit">The user's word, for a column that does not show its unit.</param>
    /// <param name="timesEmg">Whether the rows are too fast for steps of tenths of a second.</param>
    /// <param name="rows">How many it times, from the first.</param>
    public TimeColumn(TableColumn column, string? givenUnit, bool timesEmg, int rows)
    {
        _column = column;
        if (column.Cells.TextFault(Label) is string fault)
        {
            throw new InputException($"{fault} Correct it, or give the samples per second with --rate.");
        }

        Seconds = HeldOffsets(column.Cells, rows);
        double first = column.Cells.Exact[0];
        double step = Seconds[^1] / Math.Max(1, Seconds.Length - 1);
        if (step <= 0)
        {
            int back = Enumerable.Range(1, Seconds.Length - 1).FirstOrDefault(row => Seconds[row] < Seconds[row - 1]);
            throw back > 0 ? GoesBack(back) : NoRate();
        }

        string unit = column.Heading.Unit.Length > 0 ? column.Heading.Unit : new LabelClues(Label).LastWord;
        double? unix = StartTime.UnixSecondsPer(first) is double scale && step * scale <= 1 ? scale : null;
        double secondsPer = column.Cells.Clock is not null ? 1
            : Units.SecondsPer(unit) ?? (unit is "min" or "minutes" ? 60 : (double?)null) ?? Units.SecondsPer(givenUnit ?? "") ?? unix
                ?? Infer(step, timesEmg);
        for (int row = 0; row < Seconds.Length && secondsPer != 1; row++)
        {
            Seconds[row] *= secondsPer;
        }

        Start = new StartTime(first * secondsPer, column.Cells.Clock ?? (unix == secondsPer ? TimeBase.Unix : TimeBase.Elapsed));
    }

    public string Label => _column.Label;

    /// <summary>For each row, since <see cref="Start"/>. A row with no time of its own has the one before.</summary>
    public double[] Seconds { get; }

    public StartTime Start { get; }

    /// <summary>The unit that was inferred, if one was.</summary>
    public string? AssumedUnit { get; private set; }

    public string Place(int row) => _column.Cells.Place(row, Label);

    public InputException GoesBack(int row) => new(
        $"{Place(row)} goes back in time. Sort or split the file, or give --rate to take the rows as they stand.");

    public InputException NoRate() => new(
        $"In {_column.Cells.Rows.Path}, the times in '{Label}' give no rate. Give the samples per second with --rate.");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] HeldOffsets(CellColumn cells, int rows)
    {
        ReadOnlySpan<double> values = cells.Exact;
        double[] offsets = new double[rows];
        double wrapped = 0;
        for (int row = 0, index = -1; row < offsets.Length; row++)
        {
            if (cells.Has(row) && ++index > 0 && values[index] < values[index - 1])
            {
                wrapped += Wrap(values[index - 1], values[index]);
            }

            offsets[row] = values[Math.Max(0, index)] - values[0] + wrapped;
        }

        return offsets;
    }

    private static double Wrap(double before, double after) =>
        Array.Find(Periods, period => before < period && after >= 0 && after + period - before < period / 1000);

    private double Infer(double step, bool timesEmg)
    {
        bool known = _column.Heading.Unit.Length == 0;
        if (known && 1 / step >= (timesEmg ? 50 : 6))
        {
            AssumedUnit = "seconds";
            return 1;
        }

        // Steps of one may as well number the rows.
        bool counts = Enumerable.Range(1, Math.Min(Seconds.Length, 1000) - 1).All(row => Seconds[row] - Seconds[row - 1] == 1);
        foreach (string unit in new[] { "milliseconds", "microseconds", "nanoseconds" })
        {
            double secondsPer = Units.SecondsPer(unit)!.Value;
            if (known && !counts && (timesEmg || step > 1) && 1 / (step * secondsPer) is >= LowestLikelyRateHz and <= HighestLikelyRateHz)
            {
                AssumedUnit = unit;
                return secondsPer;
            }
        }

        throw new InputException($"In {_column.Cells.Rows.Path}, '{Label}' steps by {step:G6} in an unknown unit. "
            + "Give --time-unit s, ms, us or ns, or the samples per second with --rate.");
    }
}
