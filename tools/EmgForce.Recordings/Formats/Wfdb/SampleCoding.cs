using System.Buffers.Binary;

namespace EmgForce.Recordings.Formats.Wfdb;

/// <summary>One of WFDB's numbered signal formats. Each packs a group of samples into a whole number of bytes.</summary>
internal sealed record SampleCoding(int Format, int Bits, int GroupBytes, int GroupSamples = 1)
{
    private const int Differences = 8;

    public static IReadOnlyList<SampleCoding> All { get; } =
    [
        new(Differences, 8, 1), new(16, 16, 2), new(24, 24, 3), new(32, 32, 4), new(61, 16, 2), new(80, 8, 1), new(160, 16, 2),
        new(212, 12, 3, 2), new(310, 10, 4, 3), new(311, 10, 4, 3),
    ];

    /// <summary>Whether each code is the step from the signal's previous sample.</summary>
    public bool HoldsDifferences => Format == Differences;

    /// <summary>The lowest code stands for a sample that was not measured.</summary>
    public int? InvalidCode => HoldsDifferences ? null : -1 << (Bits - 1);

    /// <summary>The last group may be partial. In format 310, its second sample lies in its last two bytes.</summary>
    public long SamplesIn(long bytes) =>
        bytes / GroupBytes * GroupSamples + (Format == 310 ? bytes % GroupBytes / 2 : bytes % GroupBytes * 8 / Bits);

    /// <summary>Fills <paramref name="codes"/>, whose length is a whole number of groups.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, Span<int> codes)
    {
        int unused = 32 - Bits;
        for (int at = 0, index = 0; index < codes.Length; at += GroupBytes)
        {
            int packed = InOrder(bytes.Slice(at, GroupBytes));
            for (int sample = 0; sample < GroupSamples; sample++, packed >>= Bits)
            {
                codes[index++] = packed << unused >> unused;
            }
        }
    }

    // A group's samples in two's complement, side by side from the lowest bit.
    private int InOrder(ReadOnlySpan<byte> group) => Format switch
    {
        16 => group[0] | group[1] << 8,
        24 => group[0] | group[1] << 8 | group[2] << 16,
        32 or 311 => BinaryPrimitives.ReadInt32LittleEndian(group),
        61 => group[0] << 8 | group[1],
        80 => group[0] - 128,
        160 => (group[0] | group[1] << 8) - 32768,
        212 => group[0] | (group[1] & 15) << 8 | group[2] << 12 | (group[1] >> 4) << 20,
        310 => group[0] >> 1 | (group[1] & 7) << 7 | (group[2] >> 1) << 10 | (group[3] & 7) << 17
            | (group[1] >> 3) << 20 | (group[3] >> 3) << 25,
        _ => group[0],
    };
}
