namespace EmgForce.Recordings.Formats.Exports;

/// <summary>A row for every sample of a board, with its packet counter and the time at which the computer received it.</summary>
internal sealed class BoardRows
{
    private const int Stretches = 9;
    private const double ShortestSeconds = 1;

    private readonly string _path;
    private readonly IReadOnlyList<ExportColumn> _columns;
    private readonly CellColumn[] _cells;
    private readonly CellColumn? _clock;
    private readonly double _secondsPerTick;

    public BoardRows(TextTable table, int firstLine, TableDialect dialect, IReadOnlyList<ExportColumn> columns, int optionalCells = 0)
    {
        (_path, _columns) = (table.Path, columns);
        _cells = table.Read(firstLine, dialect, [.. columns.Select(column => column.Use)], columns.Count - optionalCells, Notes);

        // A spreadsheet rounds Unix time until it stands still.
        _clock = _cells.Where((cells, index) => columns[index].Role == SignalRole.Time && cells.Count > 0
            && (cells.Clock is not null || StartTime.UnixSecondsPer(cells.Exact[0]) is not null) && cells.Exact[^1] > cells.Exact[0])
            .MinBy(cells => cells.Clock is not null);
        _secondsPerTick = _clock is { Clock: null } ? StartTime.UnixSecondsPer(_clock.Exact[0])!.Value : 1;
    }

    public List<string> Notes { get; } = [];

    /// <summary>
    /// Rows per second of the computer's clock; null if there is less than a second of it. Rows arrive in bunches and a stream may be
    /// paused, so this is the median over long stretches.
    /// </summary>
    public double? ArrivalHz()
    {
        double Seconds(int from, int to) => (_clock!.Exact[to] - _clock.Exact[from]) * _secondsPerTick;
        if (_clock is null || Seconds(0, _clock.Count - 1) is var whole && whole < ShortestSeconds)
        {
            return null;
        }

        int count = (int)Math.Min(Math.Min(Stretches, whole / ShortestSeconds), _clock.Count - 1);
        int rows = (_clock.Count - 1) / count;
        double rateHz = Enumerable.Range(0, count).Select(part => rows / Seconds(part * rows, (part + 1) * rows))
            .Order().ElementAt(count / 2);
        return Limits.AllowsRate(rateHz) ? rateHz : null;
    }

    public Recording ToRecording(double rateHz)
    {
        List<Annotation> marks = [];
        foreach ((ExportColumn column, CellColumn cells) in _columns.Zip(_cells))
        {
            if (column.Role == SignalRole.Counter)
            {
                marks.AddRange(PacketCounter.Losses(cells.Exact, column.Label, rateHz, Notes));
            }
            else if (column.Label.StartsWith("Marker", StringComparison.OrdinalIgnoreCase))
            {
                AddMarkers(cells.Values, rateHz, marks);
            }
        }

        StartTime? start = _clock is null ? null : new StartTime(_clock.Exact[0] * _secondsPerTick, _clock.Clock ?? TimeBase.Unix);
        bool imuIsOn = _columns.Zip(_cells).Any(pair => pair.First.Role == SignalRole.Imu && pair.Second.Values.ContainsAnyExcept(0f));
        Signal[] signals = [.. _columns.Zip(_cells, (column, cells) =>
            (column.Role == SignalRole.Imu && !imuIsOn ? column with { Role = SignalRole.Other } : column).ToSignal(cells, rateHz, Notes))];
        return new Recording(_path, signals) { Notes = Notes, Start = start, Annotations = [.. marks.OrderBy(mark => mark.OnsetS)] };
    }

    private static void AddMarkers(ReadOnlySpan<float> markers, double rateHz, List<Annotation> marks)
    {
        for (int row = 0; row < markers.Length && marks.Count < Limits.Annotations; row++)
        {
            if (markers[row] != 0 && (row == 0 || markers[row] != markers[row - 1]))
            {
                marks.Add(new Annotation(row / rateHz, 0, FormattableString.Invariant($"Marker {markers[row]}")));
            }
        }
    }
}
