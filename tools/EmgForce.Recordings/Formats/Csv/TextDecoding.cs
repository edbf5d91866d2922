using System.Text;

namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Finds the encoding of a text file from its first bytes.</summary>
internal static class TextDecoding
{
    private const int SampleBytes = 1 << 15;
    private const int TellingBytes = 256;

    /// <summary>Null for binary data.</summary>
    public static Encoding? Detect(ReadOnlySpan<byte> start)
    {
        Encoding encoding = start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => IsUtf8(start) ? Encoding.UTF8 : Encoding.Latin1,
        };
        string opening = encoding.GetString(start[..Math.Min(start.Length, TellingBytes)]);
        return opening.AsSpan().ContainsAnyInRange('\0', '\b') ? null : encoding;
    }

    /// <summary>A reader at the start of the text, past any byte-order mark. It leaves the stream open.</summary>
    public static StreamReader Open(Stream stream)
    {
        byte[] start = new byte[SampleBytes];
        stream.Position = 0;
        int count = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        Encoding encoding = Detect(start.AsSpan(0, count)) ?? Encoding.UTF8;
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, SampleBytes, leaveOpen: true);
    }

    // A code page hardly ever forms a valid sequence, whereas UTF-8 may have a stray byte or end mid-character.
    private static bool IsUtf8(ReadOnlySpan<byte> start) =>
        Ascii.IsValid(start) || Encoding.UTF8.GetString(start).AsSpan().ContainsAnyInRange('\u0080', '\uFFFC');
}
