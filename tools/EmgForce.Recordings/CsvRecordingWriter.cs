using System.Globalization;
using EmgForce.Recordings.Formats.Csv;
using EmgForce.Recordings.Roles;

namespace EmgForce.Recordings;

/// <summary>Saves a recording as a table that reads back with the same labels, roles, units, rate and values.</summary>
public static class CsvRecordingWriter
{
    /// <summary>Writes a time_s column, in place of any time signal, and then the others.</summary>
    /// <exception cref="InputException">Rates or lengths differ, or the path cannot be written.</exception>
    public static void Write(Recording recording, string path)
    {
        Signal[] signals = [.. recording.Signals.Where(s => s.Role != SignalRole.Time && s.Samples.Length > 0)];
        if (signals.DistinctBy(signal => (signal.RateHz, signal.Samples.Length)).Count() != 1)
        {
            throw new InputException(
                $"{recording.Name} cannot be saved as {path}: a table needs signals of one rate and one length.");
        }

        string header = string.Join(',', Headings(signals).Select(CsvText.Cell).Prepend("time_s"));
        AtomicFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 15, leaveOpen: true) { NewLine = "\n" };
            writer.WriteLine(header);
            for (int row = 0; row < signals[0].Samples.Length; row++)
            {
                WriteNumber(writer, row / signals[0].RateHz);
                foreach (Signal signal in signals)
                {
                    writer.Write(',');
                    WriteNumber(writer, signal.Samples[row]);
                }

                writer.WriteLine();
            }
        });
    }

    private static IEnumerable<string> Headings(Signal[] signals)
    {
        var untold = new Recording("", [.. signals.Select(signal => signal with { Role = SignalRole.Other })]);
        Recording guessed = RoleAssigner.Assign(untold, new ReadOptions());
        bool labelsSuffice = guessed.Notes.Count == 0 && guessed.Signals.SequenceEqual(signals)
            && signals.All(signal => new CellParser(decimalComma: false).Kind(signal.Label) == CellKind.Text);
        return signals.Select(signal =>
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
