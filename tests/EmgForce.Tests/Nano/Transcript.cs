using EmgForce.Binary;
using EmgForce.NanoProbe;

namespace EmgForce.Tests.Nano;

/// <summary>Writes what <see cref="Tape"/> reads.</summary>
internal sealed class Transcript
{
    private const int LongestRun = Tape.RepeatFlag - 1, ShortestRepeat = 4, Candidates = 32;

    private readonly List<byte> _bytes = [];

    public byte[] Pack() => Pack([.. _bytes]);

    public Transcript Numbers(params ReadOnlySpan<int> numbers)
    {
        foreach (int number in numbers)
        {
            uint rest = (uint)number;
            for (; rest >= 0x80; rest >>= 7)
            {
                _bytes.Add((byte)(rest | 0x80));
            }

            _bytes.Add((byte)rest);
        }

        return this;
    }

    public Transcript Name(string name) => Numbers([name.Length, .. name.Select(letter => (int)letter)]);

    public Transcript Sent(byte[] bytes, int offset, int count) => Numbers(count, Crc32.Append(0, bytes, offset, count));

    public Transcript Received(ReadOnlySpan<byte> bytes)
    {
        Numbers(bytes.Length)._bytes.AddRange(bytes);
        return this;
    }

    public Transcript File(byte[] file) => file is null ? Numbers(-1) : Numbers(file.Length).Received(file);

    // nanoCLR has no decompressor, so the format is one that takes a few lines to unpack.
    private static byte[] Pack(ReadOnlySpan<byte> bytes)
    {
        List<byte> packed = [];
        int[] newest = new int[1 << 16], earlier = new int[bytes.Length];
        int plainHead = -1;
        for (int at = 0, noted = 0; at < bytes.Length;)
        {
            for (; noted <= Math.Min(at, bytes.Length - sizeof(int)); noted++)
            {
                ref int slot = ref newest[(BitConverter.ToUInt32(bytes[noted..]) * 2654435761) >> 16];
                (earlier[noted], slot) = (slot, noted);
            }

            (int length, int distance) = LongestRepeat(bytes, earlier, at);
            if (length >= ShortestRepeat)
            {
                packed.AddRange((byte)(Tape.RepeatFlag | length), (byte)distance, (byte)(distance >> 8));
                (at, plainHead) = (at + length, -1);
                continue;
            }

            if (plainHead < 0 || packed[plainHead] == LongestRun)
            {
                plainHead = packed.Count;
                packed.Add(0);
            }

            packed[plainHead]++;
            packed.Add(bytes[at++]);
        }

        return [.. packed];
    }

    private static (int Length, int Distance) LongestRepeat(ReadOnlySpan<byte> bytes, int[] earlier, int at)
    {
        (int Length, int Distance) best = default;
        ReadOnlySpan<byte> wanted = bytes.Slice(at, Math.Min(LongestRun, bytes.Length - at));
        int from = earlier[at];
        for (int tries = 0; tries < Candidates && from > 0 && at - from < Tape.WindowBytes; tries++, from = earlier[from])
        {
            int length = wanted.CommonPrefixLength(bytes[from..]);
            best = length > best.Length ? (length, at - from) : best;
        }

        return best;
    }
}
