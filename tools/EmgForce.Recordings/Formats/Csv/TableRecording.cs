namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Turns the columns of a plain table into evenly spaced signals that start at the same instant.</summary>
internal sealed class TableRecording(string path, TableColumn[] columns, ReadOptions options, List<string> notes)
{
    private readonly CellColumn? _main = TableStreams.Main(columns);
    private readonly List<(CellColumn Rows, TimeColumn? Clock, SideStream Stream, List<Signal> Signals)> _sides = [];
    private readonly List<Annotation> _gaps = [];
    private TableColumn? _clockColumn;
    private TimeColumn? _clock;

    private RowLines Rows => columns[0].Cells.Rows;

    public Recording Build((double RateHz, int Line)? stated)
    {
        SampleGrid grid = FindGrid(stated);
        Limits.CheckSamples(path, grid.Length * columns.Length);
        _gaps.AddRange(grid.Marks());
        HashSet<int> emptyRuns = MarkEmptyRuns(grid);
        TimeColumn?[] ownClocks = OwnClocks(grid);
        Signal[] signals = [.. columns.Select((column, index) =>
            ownClocks[index] is null && TableStreams.Follows(column.Cells, column.Role, _main)
                ? OnMain(column, grid, emptyRuns)
                : OnSide(column, grid, ownClocks[index]))];
        foreach (var side in _sides.Where(side => side.Signals.Count > 0))
        {
            notes.Add($"A stream of its own, aligned in time and read at {side.Stream.RateHz:G7} Hz: {Phrases.List(side.Signals)}."
                + (side.Stream.Gaps is [var first, ..] gaps
                    ? $" It has {Phrases.Count(gaps.Count, "gap")}, the first at {first.OnsetS:0.###} s." : ""));
            _gaps.AddRange(side.Stream.Gaps);
        }

        return new Recording(path, signals)
        {
            Notes = notes,
            Annotations = [.. _gaps.OrderBy(gap => gap.OnsetS).Take(Limits.Annotations)],
            Start = _clock?.Start is StartTime start ? start with { Seconds = start.Seconds + grid.FirstTime } : null,
        };
    }

    private SampleGrid FindGrid((double RateHz, int Line)? stated)
    {
        // The clock of the EMG is the nearest on its left, where each stream has one.
        int firstEmg = Array.FindIndex(columns, column => column.NamesEmg);
        List<TableColumn> clocks = [.. columns.Where(column => column.Role == SignalRole.Time && column.Cells.Count > 0)];
        TableColumn? nearest = firstEmg > 0 && OpensBlock(firstEmg - 1) ? columns[firstEmg - 1] : null;
        InputException? refusal = null;
        foreach (TableColumn column in clocks
            .OrderByDescending(clock => clock == nearest && _main is null && clock.Cells.Count == clock.Cells.End)
            .ThenByDescending(clock => clock.Cells.Count).ThenByDescending(clock => IsFine(clock.Cells)))
        {
            try
            {
                var clock = new TimeColumn(column, options.TimeUnit, timesEmg: firstEmg >= 0, EndOf(column));
                SampleGrid grid = options.RateHz is double given ? Given(given, clock) : new SampleGrid(clock, _main, notes);
                (_clockColumn, _clock) = (column, clock);
                return grid;
            }
            catch (InputException problem)
            {
                refusal ??= problem;
            }
        }

        if (options.RateHz is null && stated is (double rateHz, int line))
        {
            notes.Add(StatedRate.FoundIn($"line {line}", rateHz));
        }

        if (Rows.InnerBlankLine is int blank)
        {
            notes.Add($"Empty rows, the first on line {blank}, were not counted as samples.");
        }

        string? unread = columns.Where(column => column.Role == SignalRole.Time).Select(column => column.Cells.TextFault(column.Label))
            .FirstOrDefault();
        return Given(options.RateHz ?? stated?.RateHz ?? throw refusal
            ?? new InputException($"{unread ?? $"{path} has no time column."} Give the samples per second with --rate."), null);
    }

    // The last rows of a short clock belong to other streams, unless it stamps only the first row of each packet.
    private int EndOf(TableColumn clock) =>
        _main is null && clock.Cells.Count == clock.Cells.End
        && columns.Any(other => other.Role == SignalRole.Time && other.Cells.End > clock.Cells.End)
            ? clock.Cells.End : Rows.Count;

    private static bool IsFine(CellColumn clock) =>
        clock.Exact is [var first, var second, var third, ..] && first < second && second < third;

    private bool OpensBlock(int index) =>
        columns[index] is { Role: SignalRole.Time, Cells.Count: > 0 } && columns.Take(index).Any(column => column.Measures);

    private SampleGrid Given(double rateHz, TimeColumn? clock)
    {
        if (clock is not null)
        {
            notes.Add($"The rate of {rateHz} Hz is from --rate; '{clock.Label}' was not used for it.");
        }

        double[] times = clock?.Seconds ?? RowTimes(rateHz);
        return new SampleGrid(rateHz, _main?.Pick(times) ?? times);
    }

    /// <summary>With no clock, a row is as late as the latest sample of the main stream.</summary>
    private double[] RowTimes(double rateHz)
    {
        double[] times = new double[Rows.Count];
        for (int row = 0, sample = -1; row < times.Length; row++)
        {
            sample += _main?.Has(row) ?? true ? 1 : 0;
            times[row] = sample / rateHz;
        }

        return times;
    }

    /// <summary>For blocks side by side, as in "time, EMG, time, force": the clock of each column that the main one does not fit.</summary>
    private TimeColumn?[] OwnClocks(SampleGrid grid)
    {
        var own = new TimeColumn?[columns.Length];
        TimeColumn? current = null;
        for (int index = 0; index < columns.Length && _clock is not null && _main is null; index++)
        {
            TableColumn column = columns[index];
            if (column.Role == SignalRole.Time && (index == 0 || columns[index - 1].Role != SignalRole.Time))
            {
                bool heads = column != _clockColumn && columns.ElementAtOrDefault(index + 1) is { Measures: true } next
                    && column.Cells.Count > 1 && column.Cells.Count == column.Cells.End && column.Cells.End >= next.Cells.End;
                current = heads ? new TimeColumn(column, options.TimeUnit, columns[index + 1].NamesEmg, column.Cells.End) : null;
                int last = Math.Min(column.Cells.End, _clock.Seconds.Length) - 1;
                current = current is not null && Math.Abs(current.Seconds[last] - _clock.Seconds[last]) > 0.01 * last / grid.RateHz
                    ? current : null;
            }

            own[index] = current is not null && column.Cells.End <= current.Seconds.Length ? current : null;
        }

        return own;
    }

    /// <summary>Long runs of rows in which nothing was measured are gaps. Returns the first row of each.</summary>
    private HashSet<int> MarkEmptyRuns(SampleGrid grid)
    {
        CellColumn[] measured = [.. columns.Where(column => column.Measures).Select(column => column.Cells)];
        var runs = _main is not null || measured.Length == 0 ? [] : measured[0].Holes(among: null)
            .Where(hole => !CellColumn.Bridges(hole.Length, grid.RateHz)
                && measured.All(other => !Enumerable.Range(hole.Row, hole.Length).Any(other.Has))).ToList();
        _gaps.AddRange(runs.Select(run => new Annotation(grid.SecondsOf(run.Row), run.Length / grid.RateHz, Annotation.Gap)));
        return [.. runs.Select(run => run.Row)];
    }

    private Signal OnMain(TableColumn column, SampleGrid grid, HashSet<int> emptyRuns)
    {
        if (_main is null)
        {
            column.Cells.BridgeEnd(grid.RateHz);
        }

        Signal signal = column.Cells.ToSignal(column.Label, column.Role, column.Heading.Unit, grid.RateHz, notes, _main, emptyRuns);
        signal = signal with { Samples = grid.Fill(signal.Samples) };
        if (column.Measures && signal.Samples.Length > 0 && signal.Samples.Length < grid.Length)
        {
            notes.Add($"'{column.Label}' ends early, on line {Rows[column.Cells.End - 1]}, after {signal.Seconds:0.###} s.");
        }

        return signal;
    }

    private Signal OnSide(TableColumn column, SampleGrid grid, TimeColumn? own)
    {
        CellColumn cells = column.Cells;
        if (cells.Count == 0 || cells.FirstText is not null)
        {
            return OnMain(column, grid, []);
        }

        if (cells.End > (own ?? _clock)?.Seconds.Length)
        {
            return new Signal(column.Label, column.Role, column.Heading.Unit, grid.RateHz, [])
            {
                Fault = $"{cells.Place(cells.End - 1, column.Label)} has a value but no time. Complete '{_clock!.Label}', or drop the row.",
            };
        }

        int found = _sides.FindIndex(side => side.Clock == own && side.Rows.Count == cells.Count && cells.RowsWithout(side.Rows) == 0);
        if (found < 0)
        {
            double[] times = cells.Pick((own ?? _clock)?.Seconds ?? RowTimes(grid.RateHz));
            double shift = own is not null && own.Start.Base == _clock!.Start.Base ? own.Start.Seconds - _clock.Start.Seconds : 0;
            found = _sides.Count;
            _sides.Add((cells, own, new SideStream(Array.ConvertAll(times, time => time + shift), grid), []));
        }

        SideStream stream = _sides[found].Stream;
        var signal = new Signal(column.Label, column.Role, column.Heading.Unit, stream.RateHz, stream.Lay(cells.Numbers()));
        if (column.Measures)
        {
            _sides[found].Signals.Add(signal);
        }

        return signal;
    }
}
