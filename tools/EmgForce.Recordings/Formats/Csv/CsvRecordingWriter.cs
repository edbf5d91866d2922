namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Saves a recording as a table with a row for each time at which a signal has a sample. The others' cells stay empty.</summary>
internal sealed class CsvRecordingWriter
{
    private const double SameTimeS = 1e-9;

    private readonly Signal[] _signals;

    public CsvRecordingWriter(Recording recording, List<string> notes)
    {
        _signals = [.. recording.Signals];
        if (recording.Annotations.Count > 0)
        {
            notes.Add($"A table has no place for annotations, so it loses {recording.Annotations.Count}, and training cannot tell "
                + "where samples were lost. BDF keeps them.");
        }

        if (recording.Origin is { } origin)
        {
            notes.Add($"A table does not name its board, so train on it with --board {origin.Board}.");
        }
    }

    public void Write(Stream stream)
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 15, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(string.Join(',', Headings().Select(CsvText.Cell).Prepend("time_s")));
        int[] written = new int[_signals.Length];
        double[] nextS = new double[_signals.Length];
        for (double timeS = 0; double.IsFinite(timeS); timeS = nextS.Min())
        {
            WriteNumber(writer, timeS);
            for (int index = 0; index < _signals.Length; index++)
            {
                writer.Write(',');
                if (nextS[index] < timeS + SameTimeS)
                {
                    Signal signal = _signals[index];
                    WriteNumber(writer, signal.Samples[written[index]++]);
                    nextS[index] = written[index] < signal.Samples.Length ? written[index] / signal.RateHz : double.PositiveInfinity;
                }
            }

            writer.WriteLine();
        }
    }

    /// <summary>A label carries a role tag only if the labels alone would be read otherwise.</summary>
    private IEnumerable<string> Headings()
    {
        var untold = new Recording("", [.. _signals.Select(signal => signal with { Role = SignalRole.Other })]);
        Recording guessed = RoleAssigner.Assign(untold, new ReadOptions());
        bool labelsSuffice = guessed.Notes.Count == 0 && guessed.Signals.SequenceEqual(_signals)
            && _signals.All(signal => signal.Label.Any(char.IsLetter)
                && !double.TryParse(signal.Label, CultureInfo.InvariantCulture, out _));
        return _signals.Select(signal =>
            new Heading(labelsSuffice ? signal.Label : RoleTag.Add(signal.Label, signal.Role), signal.Unit).Format());
    }

    private static void WriteNumber<T>(StreamWriter writer, T value)
        where T : ISpanFormattable
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        writer.Write(digits[..length]);
    }
}
