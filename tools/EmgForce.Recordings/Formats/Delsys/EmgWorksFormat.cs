namespace EmgForce.Recordings.Formats.Delsys;

/// <summary>From EMGworks and Delsys File Utility: perhaps a "Label:" line for each channel, then X[s] and value columns.</summary>
internal sealed partial class EmgWorksFormat : IRecordingFormat
{
    public bool Recognises(ReadOnlySpan<byte> start) =>
        TextTable.Opening(start) is string text && (Description().IsMatch(text) || BareHeadings().IsMatch(text));

    public Recording Read(Stream stream, string path, ReadOptions options)
    {
        var table = new TextTable(stream, path, options);
        int names = table.Find(0, Headings().IsMatch, "row of names that starts with X[s]");
        int first = table.Find(names + 1, ExportText.IsData);
        TableDialect dialect = table.DialectFrom(first, Headings().Match(table.Lines[names]).Groups["separator"].Value[0]);
        string[] headings = dialect.Filled(table.Lines[names]);
        Limits.CheckSignals(path, headings.Length);
        List<Match> described = [.. table.Lines.Take(names).Select(line => Description().Match(line)).Where(match => match.Success)];
        List<DelsysChannel> channels = [];
        int times = 0;
        foreach ((int column, string heading) in headings.Index())
        {
            if (heading.Replace(" ", "").Equals("X[s]", StringComparison.OrdinalIgnoreCase))
            {
                times = column;
            }
            else
            {
                channels.Add(Channel(column, times, heading, described));
            }
        }

        List<string> notes = [];
        Signal[] signals = DelsysChannel.Read(table, first, dialect, headings.Length, [.. channels], options, notes);
        if (channels.Zip(signals).FirstOrDefault(pair => pair.First.StatedSamples > pair.Second.Samples.Length) is ({ } cut, { } held))
        {
            notes.Add($"The file ends early: '{cut.Label}' has {held.Samples.Length} of the {cut.StatedSamples} samples in the header.");
        }

        double? startS = ExportText.Number(dialect.Split(table.Lines[first])[0]);
        return new Recording(path, signals) { Notes = notes, Start = startS is double zero ? new StartTime(zero, TimeBase.Elapsed) : null };
    }

    /// <summary>Uses up the channel's description, since two channels may share a name.</summary>
    private static DelsysChannel Channel(int column, int times, string text, List<Match> described)
    {
        // Some versions put the unit after the name, and others "(IM)" for the sensor's family.
        Heading heading = text.EndsWith(']') ? Heading.Parse(text) : new Heading(text, "");
        int colon = heading.Label.LastIndexOf(':');
        var channel = new DelsysChannel(column, times, heading.Label[..Math.Max(0, colon)], heading.Label[(colon + 1)..].Trim());
        int index = described.FindIndex(match =>
            match.Groups["label"].Value.Trim().Equals(heading.Label, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            return channel with { Unit = heading.Unit };
        }

        GroupCollection fields = described[index].Groups;
        described.RemoveAt(index);
        return channel with
        {
            Unit = fields["unit"].Value.Trim(),
            RateHz = ExportText.Number(fields["rate"].Value),
            StatedSamples = ExportText.Number(fields["points"].Value),
        };
    }

    [GeneratedRegex(@"(^|[\r\n])[ ""]*Label:(?<label>[^\r\n]{1,300}?)Sampling frequency:\s*(?<rate>\S+)"
        + @"(\s+Number of points:\s*(?<points>[0-9]+))?(.{0,100}?\sUnit:(?<unit>.{0,30}?)Domain Unit)?", RegexOptions.IgnoreCase)]
    private static partial Regex Description();

    [GeneratedRegex(@"^[ ""]*X ?\[s\][ ""]*(?<separator>[,;\t|])", RegexOptions.IgnoreCase)]
    private static partial Regex Headings();

    [GeneratedRegex(@"(^|[\r\n])[ ""]*X ?\[s\][ ""]*[,;\t|][^\r\n]*(: |X ?\[s\])", RegexOptions.IgnoreCase)]
    private static partial Regex BareHeadings();
}
