namespace EmgForce.Recordings.Formats.BrainFlow;

/// <summary>BrainFlow's bare rows, which name neither the board nor its rate. The place of the Unix timestamp gives the layout.</summary>
internal sealed class BrainFlowFormat : IRecordingFormat
{
    private const int Decimals = 6;

    // Rows that were lost lower the rate at which they arrive, whereas only a fast clock raises it.
    private const double LowestShare = 0.75;
    private const double HighestShare = 1.1;

    public bool Recognises(ReadOnlySpan<byte> start) => TextTable.Opening(start) is string text && Find(text.Split('\r', '\n')) is not null;

    public Recording Read(Stream stream, string path, ReadOptions options)
    {
        var table = new TextTable(stream, path, options);
        (int first, char separator, int width, int timestampAt) = Find(table.Lines)
            ?? throw new InputException($"{path} starts with a damaged row. Correct or remove it.");
        BrainFlowBoard? board = BrainFlowBoard.WithTimestampAt(timestampAt);
        var rows = new BoardRows(table, first, table.DialectFrom(first, separator),
            [.. Enumerable.Range(0, width).Select(index => BrainFlowBoard.Column(board, timestampAt, index))]);
        (double rateHz, string reason) = options.RateHz is double askedHz ? (askedHz, "from --rate") : Rate(board, rows.ArrivalHz(), path);
        string layout = board is null ? "an unknown board" : $"a {board.Name}, with EMG in columns 2-{board.Channels + 1}";
        rows.Notes.Insert(0, $"Read as BrainFlow's layout for {layout}. The rate of {rateHz} Hz is {reason}.");
        return rows.ToRecording(rateHz);
    }

    private static (double RateHz, string Reason) Rate(BrainFlowBoard? board, double? arrivalHz, string path)
    {
        const string Cure = "use --rate to give another";
        if (arrivalHz is not double seenHz)
        {
            return board is not null ? (board.RatesHz[0], $"that board's usual one, since the timestamps span under a second; {Cure}")
                : throw new InputException($"{path} is a BrainFlow file whose board and rate cannot be told. Give --rate.");
        }

        int listedHz = Array.Find(board?.RatesHz ?? [], rateHz => seenHz / rateHz is >= LowestShare and <= HighestShare);
        return listedHz > 0 ? (listedHz, $"that board's, and the timestamps give {seenHz:0.#} Hz; {Cure}")
            : (seenHz < 10 ? seenHz : Math.Round(seenHz), $"estimated from the timestamps; {Cure}");
    }

    private static (int Line, char Separator, int Width, int TimestampAt)? Find(IReadOnlyList<string> lines)
    {
        // A row of names makes it a plain table, but a title or pandas' row of column numbers does not.
        foreach ((int index, string line) in lines.Index().Where(entry => ExportText.IsData(entry.Item)).Take(2))
        {
            var dialect = new TableDialect("\t;|,".FirstOrDefault(line.Contains, ' '));
            string[] cells = dialect.Filled(line);
            bool named = lines.Take(index).Any(above =>
                TableDialect.IsRow(above) && !ExportText.IsData(above) && 2 * dialect.Filled(above).Length > cells.Length);
            if (cells.Where((cell, column) => cell != $"{column}").Any())
            {
                return !named && TimestampAt(cells) is int column ? (index, dialect.Separator, cells.Length, column) : null;
            }
        }

        return null;
    }

    private static int? TimestampAt(string[] cells)
    {
        double?[] values = [.. cells.Select(ExportText.Number)];
        int column = Array.FindLastIndex(values, value => value is > 1.4e9 and < 4e9);
        double package = values[0] ?? 0;
        if (column < Math.Max(2, cells.Length - 2) || package < 0 || package % 1 != 0)
        {
            return null;
        }

        // A spreadsheet drops the trailing zeros, which leaves only the layout to go by.
        bool asWritten = cells.All(cell => cell.Length > Decimals && cell[^(Decimals + 1)] is '.' or ',');
        BrainFlowBoard? board = BrainFlowBoard.WithTimestampAt(column);
        return (asWritten ? board is not null || values[^1] == 0 : board is { IsDistinctive: true } && package < 256) ? column : null;
    }
}
