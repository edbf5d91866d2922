using EmgForce.Tests.Recordings.Matlab;

namespace EmgForce.Fuzz.Targets;

/// <summary>Version 5 MAT-files. One of odd length is packed after it was mutated, so that zlib's checksum holds.</summary>
internal sealed class MatTarget() : RecordingTarget("mat", RecordingSeeds.Mat)
{
    private const int HeaderBytes = 128;

    protected override string Lay(byte[] input, string path) =>
        Save(path, input.Length > HeaderBytes && input.Length % 2 == 1 ? new MatBuilder(packed: true).File(input[HeaderBytes..^1]) : input);
}
