namespace EmgForce.Recordings.Formats.OpenSignals;

/// <summary>OpenSignals text, from BITalino and biosignalsplux: a line of JSON, then the columns of every device side by side.</summary>
internal sealed partial class OpenSignalsTextFormat : IRecordingFormat
{
    public bool Recognises(ReadOnlySpan<byte> start) => TextTable.Opening(start) is string text && Title().IsMatch(text);

    public Recording Read(Stream stream, string path, ReadOptions options)
    {
        var table = new TextTable(stream, path, options);
        int header = table.Find(0, line => TableDialect.IsComment(line) && line.Contains('{'), "line of JSON that describes its devices");
        OpenSignalsDevice[] devices = OpenSignalsDevice.Parse(Json(table.Lines[header]));
        if (devices.Length == 0 || devices.Any(device => device.Columns.Length == 0))
        {
            throw new InputException($"{path}, line {header + 1}, does not describe the devices and their columns. Copy the file again.");
        }

        Limits.CheckSignals(path, devices.Sum(device => device.Columns.Length));
        List<string> notes = [];
        double? statedHz = devices.All(device => device.RateHz == devices[0].RateHz) ? devices[0].RateHz : null;
        double rateHz = StatedRate.Choose(statedHz, path, options, notes);
        bool hasEmg = devices.Any(device => device.Sensors.Any(sensor => SensorType.Role(sensor) == SignalRole.Emg));
        ExportColumn[] columns = [.. devices.SelectMany(device => device.Columns.Select((name, index) =>
            Column(device, index, devices.Length > 1 ? $"{device.Name}: {name}" : name, hasEmg)))];
        if (!hasEmg && options.Emg.Count == 0 && columns.Any(column => column.Role == SignalRole.Emg))
        {
            notes.Add("No sensor is set to EMG, so those of no stated type were taken as EMG. Use --emg to choose others.");
        }

        int first = table.Find(header, ExportText.IsData);
        var rows = new BoardRows(table, first, table.DialectFrom(first), columns);
        rows.Notes.AddRange(notes);
        return rows.ToRecording(rateHz) with { Start = devices[0].Start };
    }

    private static ExportColumn Column(OpenSignalsDevice device, int index, string label, bool hasEmg)
    {
        if (device.Columns[index].Equals("nSeq", StringComparison.OrdinalIgnoreCase))
        {
            return new ExportColumn(label, SignalRole.Counter);
        }

        if (device.SensorAt(index) is not string sensor)
        {
            return new ExportColumn(label, SignalRole.Other);
        }

        SignalRole? stated = SensorType.Role(sensor);
        string unit = !device.Converted ? "counts" : stated == SignalRole.Emg ? "mV" : "";
        return new ExportColumn(label, stated ?? (hasEmg ? null : SignalRole.Emg), unit);
    }

    // A spreadsheet quotes the line, and doubles the quotation marks within.
    private static string Json(string line)
    {
        string json = line[line.IndexOf('{')..Math.Max(line.IndexOf('{'), line.LastIndexOf('}') + 1)];
        return line.StartsWith('"') ? json.Replace("\"\"", "\"") : json;
    }

    [GeneratedRegex(@"(^|[\r\n])[ ""]*#\s*OpenSignals Text File", RegexOptions.IgnoreCase)]
    private static partial Regex Title();
}
