namespace EmgForce.Recordings.Formats.OpenBci;

/// <summary>The text that the OpenBCI GUI records: comments that start with %, perhaps a row of names, then a row per sample.</summary>
internal sealed partial class OpenBciFormat : IRecordingFormat
{
    private const double RateTolerance = 0.1;
    private const int LargestRewriteMegabytes = 500;

    public bool Recognises(ReadOnlySpan<byte> start) => TextTable.Opening(start) is string text && Title().IsMatch(text);

    public Recording Read(Stream stream, string path, ReadOptions options)
    {
        var table = new TextTable(stream, path, options);
        int title = table.Find(0, Title().IsMatch, "OpenBCI header");
        int first = table.Find(title, ExportText.IsData);
        if (CommasForBoth().IsMatch(table.Lines[first]))
        {
            table = new TextTable(WithDecimalPoints(stream, path), path, options with { DecimalMark = null });
        }

        string[] header = [.. table.Lines.Take(first).Skip(title)];
        double? Stated(Regex field) => ExportText.Number(field.Match(string.Join('\n', header)).Groups[1].Value);
        TableDialect dialect = table.DialectFrom(first);
        List<string> notes = [];
        double rateHz = StatedRate.Choose(Stated(Rate()), path, options, notes);
        int width = dialect.Filled(table.Lines[first]).Length;
        string? names = header.LastOrDefault(line => TableDialect.IsRow(line) && dialect.Filled(line).Length >= width);
        if (names is null && Array.Exists(header, line => line.Contains("%Board", StringComparison.OrdinalIgnoreCase))
            && dialect.Filled(table.Lines[first]).All(cell => ExportText.Number(cell) == 0))
        {
            notes.Add($"Line {first + 1} holds zeros in place of the names, and was left out.");
            first = table.Find(first + 1, ExportText.IsData);
        }

        // A log from the SD card has the accelerometer's cells only in the rows where it was read.
        bool fromCard = header[0].Contains("Data Log", StringComparison.OrdinalIgnoreCase);
        string[][] opening = [.. table.Lines.Skip(first).Where(ExportText.IsData).Select(dialect.Filled)];
        string[] model = (fromCard ? opening.MaxBy(row => row.Length) : null) ?? dialect.Filled(table.Lines[first]);
        string[] labels = names is not null ? dialect.Filled(names) : OpenBciColumns.Names(model, opening, (int?)Stated(Channels()), notes);
        int optional = fromCard ? labels.Count(label => label.StartsWith("Accel", StringComparison.Ordinal)) : 0;
        var rows = new BoardRows(table, first, dialect, [.. labels.Select(OpenBciColumns.Named)], optional);
        rows.Notes.AddRange(notes);
        if (rows.ArrivalHz() is double arrivalHz && Math.Abs(arrivalHz / rateHz - 1) > RateTolerance)
        {
            rows.Notes.Add($"By the timestamps, {arrivalHz:0} rows arrived a second rather than {rateHz}. If so, give --rate.");
        }

        Recording recording = rows.ToRecording(rateHz);
        if (HoldAcceleration(recording.WithRole(SignalRole.Imu)))
        {
            rows.Notes.Add("The accelerometer is slower than the rows, and reads 0 in between. Its last reading was held.");
        }

        return recording;
    }

    // Gravity never leaves all three axes at exactly 0.
    private static bool HoldAcceleration(IReadOnlyList<Signal> axes)
    {
        if (axes is not [{ Samples: var x }, { Samples: var y }, { Samples: var z }] || x.Length != y.Length || y.Length != z.Length)
        {
            return false;
        }

        bool Reads(int row) => x[row] != 0 || y[row] != 0 || z[row] != 0;
        int latest = Enumerable.Range(0, x.Length).FirstOrDefault(Reads);
        bool held = false;
        for (int row = 0; row < x.Length; row++)
        {
            latest = Reads(row) ? row : latest;
            held |= latest != row;
            (x[row], y[row], z[row]) = (x[latest], y[latest], z[latest]);
        }

        return held;
    }

    // Before version 5 the GUI wrote numbers in the user's locale, so only the space after it tells a separator from a decimal comma.
    private static MemoryStream WithDecimalPoints(Stream stream, string path)
    {
        if (stream.Length > LargestRewriteMegabytes << 20)
        {
            throw new InputException($"{path} has commas both between and inside its numbers, and the limit for such a file is "
                + $"{LargestRewriteMegabytes} MB. Split it.");
        }

        byte[] bytes = new byte[stream.Length];
        stream.Position = 0;
        stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        for (int at = 0; at < bytes.Length; at++)
        {
            if (bytes.AsSpan(at) is [(byte)',', >= (byte)'0', ..] or [(byte)',', 0, >= (byte)'0', ..])
            {
                bytes[at] = (byte)'.';
            }
        }

        return new MemoryStream(bytes);
    }

    [GeneratedRegex(@"(^|[\r\n])[ ""]*%\s*(OpenBCI Raw|OBCI Data Log)", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    [GeneratedRegex("^[0-9]+(, -?[0-9]+,[0-9]+){2}, ")]
    private static partial Regex CommasForBoth();

    [GeneratedRegex(@"Sample Rate\s*=\s*([0-9]+([.,][0-9]+)?)", RegexOptions.IgnoreCase)]
    private static partial Regex Rate();

    [GeneratedRegex(@"Number of channels\s*=\s*([0-9]{1,4})", RegexOptions.IgnoreCase)]
    private static partial Regex Channels();
}
