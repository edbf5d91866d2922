using EmgForce.Recordings.Formats.Csv;
using EmgForce.Recordings.Formats.Edf;

namespace EmgForce.Recordings;

/// <summary>Saves a recording so that it reads back with the same roles, units, rates and values.</summary>
internal static class RecordingWriter
{
    /// <summary>Writes BDF+ or CSV, as the name's ending says, and returns a note of each thing that the format cannot keep.</summary>
    /// <exception cref="InputException">The ending is neither, or the path cannot be written.</exception>
    public static IReadOnlyList<string> Write(Recording recording, string path) =>
        IsTable(path) ? Write(recording, path, (kept, notes) => new CsvRecordingWriter(kept, notes).Write) : WriteBdf(recording, path);

    /// <summary>Writes BDF+ under any name.</summary>
    public static IReadOnlyList<string> WriteBdf(Recording recording, string path) =>
        Write(recording, path, (kept, notes) => new BdfRecordingWriter(kept, notes).Write);

    /// <exception cref="InputException">The name ends in neither .csv nor .bdf.</exception>
    public static bool IsTable(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".csv" => true,
        ".bdf" => false,
        _ => throw new InputException($"{path} does not say which format to write. End the name in .bdf or .csv."),
    };

    private static List<string> Write(Recording recording, string path, Func<Recording, List<string>, Action<Stream>> writer)
    {
        // Both formats carry the time themselves.
        ILookup<bool, Signal> isKept = recording.Signals.ToLookup(signal => signal.Role != SignalRole.Time && signal.Samples.Length > 0);
        if (!isKept[true].Any())
        {
            throw new InputException($"{recording.Name} holds nothing but times and text, so there is nothing to save.");
        }

        List<string> notes =
            isKept[false].Any() ? [$"It has its own clock and no text, so these are left out: {Phrases.List(isKept[false])}."] : [];
        AtomicFile.Write(path, writer(recording with { Signals = [.. isKept[true]] }, notes));
        return notes;
    }
}
