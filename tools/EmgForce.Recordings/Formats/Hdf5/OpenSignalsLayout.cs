using System.Globalization;
using EmgForce.Recordings.Formats.Matlab;
using EmgForce.Recordings.Formats.Matlab.Layouts;

namespace EmgForce.Recordings.Formats.Hdf5;

/// <summary>A group for each device, which holds raw/channel_N, raw/nSeq and digital/digital_N.</summary>
internal static class OpenSignalsLayout
{
    private const string Rate = "sampling rate";

    public static bool Fits(MatStruct file) => Devices(file).Length > 0;

    public static Recording Read(MatStruct file, string path, ReadOptions options)
    {
        var draft = new Draft(path);
        (string Name, MatStruct Group)[] devices = Devices(file);
        foreach ((string device, MatStruct group) in devices)
        {
            double rateHz = options.RateHz ?? group.Scalar(Rate)
                ?? throw new InputException($"{path} has no number for the sampling rate of {device}. Give it with --rate.");
            string prefix = devices.Length > 1 ? device + " " : "";
            var raw = (MatStruct)group["raw"]!;
            foreach ((string name, float[] samples) in Columns(raw))
            {
                if (name == "nSeq")
                {
                    draft.Add(prefix + name, SignalRole.Counter, rateHz, samples);
                    NoteLosses(samples, prefix + name, draft);
                }
                else
                {
                    draft.Add(prefix + name, RoleOf(Text(raw, name + "_sensor")), rateHz, samples, "counts");
                }
            }

            foreach ((string name, float[] samples) in Columns(group["digital"] as MatStruct))
            {
                draft.Add(prefix + name, SignalRole.Other, rateHz, samples);
            }
        }

        draft.Start = DateTime.TryParse(
            $"{Text(devices[0].Group, "date")} {Text(devices[0].Group, "time")}", CultureInfo.InvariantCulture, out DateTime start)
            && Text(devices[0].Group, "date").Length > 0 ? new StartTime((start - DateTime.UnixEpoch).TotalSeconds, TimeBase.LocalDate) : null;
        return draft.Finish();
    }

    private static (string Name, MatStruct Group)[] Devices(MatStruct file) => [.. file.Fields
        .Where(field => field.Value is MatStruct group && group[Rate] is not null && Columns(group["raw"] as MatStruct).Any())
        .Select(field => (field.Name, (MatStruct)field.Value))];

    /// <summary>With channel_10 after channel_9.</summary>
    private static IEnumerable<(string Name, float[] Samples)> Columns(MatStruct? group) => (group?.Fields ?? [])
        .Where(field => field.Value is MatNumbers { Length: > 1, Lanes.Length: 1 })
        .OrderBy(field => (field.Name == "nSeq", field.Name.Length)).ThenBy(field => field.Name, StringComparer.Ordinal)
        .Select(field => (field.Name, ((MatNumbers)field.Value).Lanes[0].Samples));

    private static string Text(MatStruct group, string name) => MatText.Lines(group[name]).FirstOrDefault() ?? "";

    private static SignalRole? RoleOf(string sensor)
    {
        bool Is(params string[] kinds) => kinds.Any(kind => sensor.Contains(kind, StringComparison.OrdinalIgnoreCase));
        return Is("EMG") ? SignalRole.Emg
            : Is("ACC", "XYZ") ? SignalRole.Imu
            : Is("FSR", "FORCE", "LOAD", "GON", "DYN") ? SignalRole.Target
            : sensor.Length == 0 || Is("RAW", "CUSTOM") ? null : SignalRole.Other;
    }

    // The counter has 4 or 16 bits, by device.
    private static void NoteLosses(float[] counter, string label, Draft draft)
    {
        int jumps = Enumerable.Range(1, counter.Length - 1).Count(row =>
            counter[row] != counter[row - 1] + 1 && (counter[row - 1], counter[row]) is not (15 or 127 or 255 or 65535, 0));
        if (jumps > 0)
        {
            draft.Note($"{label} jumps {jumps} times, so samples were lost. The rest are taken as evenly spaced.");
        }
    }
}
