namespace EmgForce.Recordings.Formats.OpenBci;

/// <summary>The GUI names its columns from version 5 on. Earlier files get the same names, so that a model fits both.</summary>
internal static class OpenBciColumns
{
    private const int Axes = 3;
    private const double StrongestG = 16;

    public static ExportColumn Named(string name)
    {
        bool Is(string start) => name.StartsWith(start, StringComparison.OrdinalIgnoreCase);
        return Is("Sample Index") ? new(name, SignalRole.Counter)
            : Is("EXG") || Is("EEG") || Is("EMG") ? new(name, SignalRole.Emg, "uV")
            : Is("Accel") ? new(name, SignalRole.Imu, "g")
            : Is("Timestamp") ? new(name, SignalRole.Time)
            : Is("Other") || Is("Not Used") || Is("Digital") || Is("Marker") || Is("Aux") ? new(name, SignalRole.Other)
            : Is("Analog") ? new(name, null, "counts")
            : new(Heading.Parse(name).Label, null, Heading.Parse(name).Unit);
    }

    /// <summary>The index, the channels, three auxiliary values if any, then a clock time, Unix time or both.</summary>
    public static string[] Names(string[] model, string[][] rows, int? statedChannels, List<string> notes)
    {
        int end = Array.FindIndex(model, cell => cell.Contains(':') || IsUnixTime(cell));
        int values = (end < 0 ? model.Length : end) - 1;
        int channels = statedChannels <= values ? statedChannels.Value : values >= 16 ? 16 : values >= 8 ? 8 : Math.Min(4, values);
        if (channels != statedChannels)
        {
            notes.Add($"The header does not count the channels. From the width of a row, {channels} were assumed.");
        }

        // In its analog and digital modes, a Cyton sends pin readings in the accelerometer's place.
        string[] auxiliary = [.. rows.SelectMany(row => row.Skip(1 + channels).Take(Axes))];
        bool accelerates = values >= channels + Axes && auxiliary.All(cell => Math.Abs(ExportText.Number(cell) ?? 0) <= StrongestG)
            && !(auxiliary.All(cell => ExportText.Number(cell) is 0 or 1) && auxiliary.Any(cell => ExportText.Number(cell) == 1));
        return [.. model.Select((cell, index) => index == 0 ? "Sample Index"
            : index <= channels ? $"EXG Channel {index - 1}"
            : index <= channels + Axes && accelerates ? $"Accel Channel {index - channels - 1}"
            : index <= values ? $"Aux Channel {index - channels - 1}"
            : cell.Contains(':') ? "Timestamp (Formatted)"
            : IsUnixTime(cell) ? "Timestamp" : $"Other {index + 1}")];
    }

    private static bool IsUnixTime(string cell) => StartTime.UnixSecondsPer(ExportText.Number(cell) ?? 0) is not null;
}
