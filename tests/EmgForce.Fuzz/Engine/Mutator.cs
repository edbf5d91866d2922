using System.Text;

namespace EmgForce.Fuzz.Engine;

/// <summary>Makes a few random edits, of the kinds that matter to binary fields and to text.</summary>
internal sealed class Mutator(Random random, byte[][] words)
{
    private const int MostBytes = 1 << 17;
    private const int HeaderBytes = 400;
    private const int OverwritingKinds = 8, AllKinds = 18;

    private static readonly long[] Integers =
    [
        0, 1, -1, 2, 7, 16, 32, 64, 127, 128, 255, 256, 1000, 4096, short.MaxValue, short.MinValue, ushort.MaxValue, 1 << 20, 1 << 24,
        1 << 28, 1 << 30, int.MaxValue, int.MinValue, long.MaxValue, long.MinValue,
    ];

    private static readonly double[] Reals =
        [0, -1, 0.5, 1e-6, 1e6, 1e-30, 3e38, -3e38, 1e300, double.Epsilon, double.NaN, double.PositiveInfinity];

    private static readonly byte[][] Values =
    [
        .. Integers.Select(value => $"{value}").Concat(Reals.Select(value => $"{value}"))
            .Concat(["", "1e999", "null", "true", "[]", "{}", "[null]", "\"\"", "\"\\ud800\""]).Select(Encoding.UTF8.GetBytes),
    ];

    /// <param name="input">Left as it is.</param>
    /// <param name="other">A source of pieces.</param>
    public byte[] Mutate(byte[] input, byte[] other)
    {
        // Most binary formats are spoilt by any change of length.
        int kinds = random.Next(2) == 0 ? OverwritingKinds : AllKinds;
        for (int edits = 1 << random.Next(random.Next(1, 5)); edits > 0; edits--)
        {
            input = Edit(input, other, random.Next(kinds));
        }

        return input.Length > MostBytes ? input[..MostBytes] : input;
    }

    private static byte[] Replace(byte[] input, int at, int count, ReadOnlySpan<byte> piece) =>
        [.. input.AsSpan(0, at), .. piece, .. input.AsSpan(Math.Min(input.Length, at + count))];

    /// <summary>The run of bytes around a place that all pass a test.</summary>
    private static (int At, int Count) Around(byte[] input, int at, Func<char, bool> belongs)
    {
        int start = at, end = at;
        while (start > 0 && belongs((char)input[start - 1]))
        {
            start--;
        }

        while (end < input.Length && belongs((char)input[end]))
        {
            end++;
        }

        return (start, end - start);
    }

    private byte[] Edit(byte[] input, byte[] other, int kind)
    {
        if (input.Length == 0)
        {
            return Piece(other);
        }

        int at = random.Next(random.Next(3) == 0 ? Math.Min(input.Length, HeaderBytes) : input.Length);
        byte[] Overwrite(byte[] piece) => Replace(input, at, piece.Length, piece);
        return kind switch
        {
            0 or 1 => Overwrite([(byte)(input[at] ^ (1 << random.Next(8)))]),
            2 => Overwrite([(byte)random.Next(256)]),
            3 => Overwrite([(byte)(input[at] + random.Next(-8, 9))]),
            4 or 5 => Overwrite(BitConverter.GetBytes(Any(Integers))[..(1 << random.Next(4))]),
            6 => Overwrite(random.Next(2) == 0 ? BitConverter.GetBytes(Any(Reals)) : BitConverter.GetBytes((float)Any(Reals))),
            7 => Overwrite(Piece(other)),
            8 => Replace(input, at, 0, Piece(other)),
            9 => Replace(input, at, 1 << random.Next(7), []),
            10 => Replace(input, at, random.Next(2), [Any(" ,;\t\"\r\n#()[]/:-.e09\0"u8.ToArray())]),
            11 => [.. input.AsSpan(0, at), .. other.AsSpan(random.Next(2) == 0 ? Math.Min(at, other.Length) : other.Length)],
            12 or 13 => ReplaceToken(input, at, Any(Values)),
            14 => ReplaceToken(input, at, Any(words)),
            15 => ReplaceToken(input, at, Encoding.UTF8.GetBytes($"{random.Next(1 << random.Next(1, 12))}")),
            _ => RepeatLine(input, at),
        };
    }

    /// <summary>Half the time it keeps the length, for fields of fixed width.</summary>
    private byte[] ReplaceToken(byte[] input, int at, byte[] token)
    {
        (at, int count) = Around(input, at, letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '_');
        byte[] padded = [.. token, .. Enumerable.Repeat((byte)' ', Math.Max(0, count - token.Length))];
        return random.Next(2) == 0 ? Replace(input, at, count, token) : Replace(input, at, padded.Length, padded);
    }

    private byte[] RepeatLine(byte[] input, int at)
    {
        (at, int count) = Around(input, at, letter => letter != '\n');
        byte[] line = [.. input.AsSpan(at, Math.Min(count, HeaderBytes)), (byte)'\n'];
        return Replace(input, at, line.Length, [.. Enumerable.Repeat(line, Any([0, 0, 2, 2, 3, 20])).SelectMany(bytes => bytes)]);
    }

    private byte[] Piece(byte[] source)
    {
        int at = random.Next(source.Length);
        return source[at..Math.Min(source.Length, at + random.Next(1, 2 << random.Next(8)))];
    }

    private T Any<T>(T[] options) => options[random.Next(options.Length)];
}
