using EmgForce.Recordings.Formats.Matlab;
using EmgForce.Recordings.Formats.Matlab.Layouts;
using EmgForce.Recordings.Formats.OpenSignals;

namespace EmgForce.Recordings.Formats.Hdf5;

/// <summary>A group for each device, which holds raw/channel_N, raw/nSeq and digital/digital_N.</summary>
internal static class OpenSignalsLayout
{
    private const string Rate = "sampling rate";

    public static bool Fits(MatStruct file) => Devices(file).Length > 0;

    public static Recording Read(MatStruct file, string path, ReadOptions options)
    {
        var builder = new RecordingBuilder(path);
        List<string> notes = [];
        (string Name, MatStruct Group)[] devices = Devices(file);
        foreach ((string device, MatStruct group) in devices)
        {
            double rateHz = StatedRate.Choose(group.Scalar(Rate), path, options, notes);
            string prefix = devices.Length > 1 ? device + " " : "";
            var raw = (MatStruct)group["raw"]!;
            foreach ((string name, float[] samples) in Columns(raw))
            {
                if (name == "nSeq")
                {
                    builder.Add(prefix + name, SignalRole.Counter, rateHz, samples);
                    PacketCounter.Losses(Array.ConvertAll(samples, count => (double)count), prefix + name, rateHz, notes)
                        .ForEach(builder.Mark);
                }
                else
                {
                    builder.Add(prefix + name, SensorType.Role(Text(raw, name + "_sensor")), rateHz, samples, "counts");
                }
            }

            foreach ((string name, float[] samples) in Columns(group["digital"] as MatStruct))
            {
                builder.Add(prefix + name, SignalRole.Other, rateHz, samples);
            }
        }

        notes.Distinct().ToList().ForEach(builder.Note);
        builder.Start = ClockText.Parse($"{Text(devices[0].Group, "date")} {Text(devices[0].Group, "time")}");
        return builder.Finish();
    }

    private static (string Name, MatStruct Group)[] Devices(MatStruct file) => [.. file.Fields
        .Where(field => field.Value is MatStruct group && group[Rate] is not null && Columns(group["raw"] as MatStruct).Any())
        .Select(field => (field.Name, (MatStruct)field.Value))];

    /// <summary>With channel_10 after channel_9.</summary>
    private static IEnumerable<(string Name, float[] Samples)> Columns(MatStruct? group) => (group?.Fields ?? [])
        .Where(field => field.Value is MatNumbers { Length: > 1, Vectors.Length: 1 })
        .OrderBy(field => (field.Name == "nSeq", field.Name.Length)).ThenBy(field => field.Name, StringComparer.Ordinal)
        .Select(field => (field.Name, ((MatNumbers)field.Value).Vectors[0].Samples));

    private static string Text(MatStruct group, string name) => MatText.Lines(group[name]).FirstOrDefault() ?? "";
}
