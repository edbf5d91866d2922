using System.Runtime.InteropServices;
using System.Security.Cryptography;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Training;

namespace EmgForce.Tests.Compatibility;

/// <summary>Hashes of what the code computes from the files in one release's folder.</summary>
internal static class Baselines
{
    private const int FullScale = (1 << 23) - 1;

    /// <summary>Of every command that a stored model gives: first on the recording, then on it again with each fault in turn.</summary>
    public static (string Hash, int Moving) Commands(string folder, string kind)
    {
        var model = TrainedModel.Load(Path.Combine(folder, "models", kind + ".emgm"));
        int[][] counts = model.Convert(Recording(folder), _ => { }).Counts;
        var pipeline = new Pipeline(model.Bytes);
        List<int> commands = [];
        foreach (string fault in new[] { "none", "flat", "saturated", "no IMU", "none" })
        {
            for (int sample = 0; sample < counts[0].Length; sample++)
            {
                int[] frame = [.. counts.Select(channel => channel[sample])];
                bool faulty = sample / (4 * pipeline.RateHz) % 2 == 1;
                frame[1] = (faulty, fault) switch { (true, "flat") => 0, (true, "saturated") => FullScale, _ => frame[1] };
                int[] imu = faulty && fault == "no IMU" ? null : [sample % 7, -(sample % 5), 1000, sample % 11, 0, -3, 200, 0, 400];
                if (pipeline.Push(frame, imu))
                {
                    commands.AddRange(pipeline.Commands);
                }
            }
        }

        return (Hash(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(commands))), commands.Count(command => command != 0));
    }

    private static Recording Recording(string folder) =>
        RecordingReader.Read(Path.Combine(folder, "recording.bdf")) with { Name = "recording.bdf" };

    private static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..16];
}
