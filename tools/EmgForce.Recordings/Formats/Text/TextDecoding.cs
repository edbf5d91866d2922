namespace EmgForce.Recordings.Formats.Text;

/// <summary>Finds the encoding of a text file from its first bytes.</summary>
internal static class TextDecoding
{
    private const int SampleBytes = 1 << 15;
    private const int TellingBytes = 256;
    private const int WesternCodePage = 1252;

    /// <summary>Null for binary data.</summary>
    public static Encoding? Detect(ReadOnlySpan<byte> start)
    {
        Encoding encoding = start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => IsUtf8(start) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!,
        };
        string opening = encoding.GetString(start[..Math.Min(start.Length, TellingBytes)]);
        return opening.AsSpan().ContainsAnyInRange('\0', '\b') ? null : encoding;
    }

    public static Encoding Of(Stream stream, string path, string? name)
    {
        byte[] start = new byte[SampleBytes];
        stream.Position = 0;
        int count = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        Encoding found = Detect(start.AsSpan(0, count)) ?? Encoding.UTF8;

        // One option serves all the files of a command, so a file that shows its encoding keeps it.
        return name is not null && Named(name, path) is Encoding named && found.IsSingleByte ? named : found;
    }

    private static Encoding Named(string name, string path)
    {
        EncodingProvider pages = CodePagesEncodingProvider.Instance;
        try
        {
            return int.TryParse(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name, out int page)
                ? pages.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : pages.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception problem) when (problem is ArgumentException or NotSupportedException)
        {
            throw new InputException($"{path} cannot be read as '{name}'. Give --encoding a code page such as 1251 or shift_jis.", problem);
        }
    }

    // A code page hardly ever forms a valid sequence, whereas UTF-8 may have a stray byte or end mid-character.
    private static bool IsUtf8(ReadOnlySpan<byte> start) =>
        Ascii.IsValid(start) || Encoding.UTF8.GetString(start).AsSpan().ContainsAnyInRange('\u0080', '\uFFFC');
}
