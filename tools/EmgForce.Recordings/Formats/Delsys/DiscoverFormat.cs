namespace EmgForce.Recordings.Formats.Delsys;

/// <summary>Trigno Discover's export: rows of sensors, modes and channels, then of rates from version 1.5 and periods from 2.</summary>
internal sealed partial class DiscoverFormat : IRecordingFormat
{
    // The base station sends a whole number of each channel's samples in every frame.
    private const double FrameSeconds = 0.0135;

    public bool Recognises(ReadOnlySpan<byte> start) => TextTable.Opening(start) is string text && Title().IsMatch(text);

    public Recording Read(Stream stream, string path, ReadOptions options)
    {
        var table = new TextTable(stream, path, options);
        int title = table.Find(0, Title().IsMatch, "Trigno Discover header");
        var splitter = new TableDialect(Title().Match(table.Lines[title]).Groups["separator"].Value[0]);
        int first = table.Find(title, line => splitter.Filled(line).FirstOrDefault(cell => cell.Length > 0) is string cell
            && ExportText.Number(cell) is not null);
        string[][] header = [.. table.Lines.Take(first).Skip(title).Select(splitter.Filled).Where(row => row.Length > 0)];
        int modes = Array.FindIndex(header, row => row[0].StartsWith("sensor mode", StringComparison.OrdinalIgnoreCase));
        if (modes < 1 || modes + 1 == header.Length)
        {
            throw new InputException($"{path} lacks Trigno Discover's rows of sensors, modes and channels. Export it again.");
        }

        List<string> notes = [];
        int width = Math.Max(header[modes + 1].Length, table.Lines.Skip(first).Max(line => splitter.Split(line).Length));
        Limits.CheckSignals(path, header.Max(row => row.Length));
        DelsysChannel[] channels = [.. Channels(header[modes - 1], header[modes + 1], header.ElementAtOrDefault(modes + 2) ?? [])];
        if (header[modes + 1].Any(RoundedRate().IsMatch))
        {
            notes.Add("This version of Trigno Discover rounds its rates and names no units, so those of later versions were used.");
        }

        Signal[] signals = DelsysChannel.Read(table, first, table.DialectFrom(first, splitter.Separator), width, channels, options, notes);
        string[]? date = Array.Find(header, row => row[0].StartsWith("Date/Time", StringComparison.OrdinalIgnoreCase));
        return new Recording(path, signals)
        {
            Notes = notes,
            Start = date is [_, string text, ..] ? ClockText.Parse(text) : null,
            Annotations = Markers(header[^1], table.Lines.Skip(first).Select(splitter.Split)),
        };
    }

    private static IEnumerable<DelsysChannel> Channels(string[] sensors, string[] headings, string[] rates)
    {
        // A serial number would tie a model to one sensor, so it stays only where names repeat.
        string[] names = [.. sensors.Select(sensor => Serial().Replace(sensor, ""))];
        string sensor = "";
        int? times = null;
        foreach ((int column, string heading) in headings.Index())
        {
            if (column < sensors.Length && sensors[column].Length > 0)
            {
                sensor = names.Count(name => name == names[column]) > 1 ? sensors[column] : names[column];
            }

            if (heading.Contains("Time Series", StringComparison.OrdinalIgnoreCase))
            {
                times = column;
            }
            else if (heading.Length > 0)
            {
                yield return Channel(new DelsysChannel(column, times, sensor, heading), rates.ElementAtOrDefault(column) ?? "");
                times = null;
            }
        }
    }

    private static DelsysChannel Channel(DelsysChannel plain, string rate)
    {
        int open = plain.Name.EndsWith(')') ? plain.Name.IndexOf('(') : -1;
        (string name, string unit) = open > 0 ? (plain.Name[..open].TrimEnd(), plain.Name[(open + 1)..^1]) : (plain.Name, "");
        if (RoundedRate().Match(plain.Name) is not { Success: true } rounded)
        {
            bool inHz = rate.EndsWith("Hz", StringComparison.OrdinalIgnoreCase);
            return plain with { Name = name, Unit = unit, RateHz = inHz ? ExportText.Number(rate[..^2]) : null };
        }

        double statedHz = ExportText.Number(rounded.Groups[1].Value)!.Value;
        double framedHz = Math.Round(Math.Round(statedHz * FrameSeconds) / FrameSeconds, 4);
        unit = name.Split(' ')[0].ToUpperInvariant() switch { "EMG" => "mV", "ACC" => "G", "GYRO" => "deg/s", _ => "" };
        return plain with { Name = name, Unit = unit, RateHz = Math.Abs(framedHz - statedHz) < 1 ? framedHz : statedHz };
    }

    // From version 2, a small table of events stands to the right of the first rows.
    private static Annotation[] Markers(string[] headings, IEnumerable<string[]> rows)
    {
        (int label, int time) = (Array.IndexOf(headings, "Label"), Array.IndexOf(headings, "Time (s)"));
        return label < 0 || time < label ? [] : [.. rows.Where(row => time < row.Length && ExportText.Number(row[time]) >= 0)
            .Select(row => new Annotation(ExportText.Number(row[time])!.Value, 0, row[label]))];
    }

    [GeneratedRegex(@"(^|[\r\n])[ ""]*Application:[ ""]*(?<separator>[,;\t|])[ ""]*Trigno", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    [GeneratedRegex(@"\s+\([0-9]+\)$")]
    private static partial Regex Serial();

    [GeneratedRegex(@"\(([0-9]{1,7}([.,][0-9]+)?) ?Hz\)$", RegexOptions.IgnoreCase)]
    private static partial Regex RoundedRate();
}
