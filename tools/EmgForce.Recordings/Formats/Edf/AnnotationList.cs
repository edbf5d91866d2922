namespace EmgForce.Recordings.Formats.Edf;

/// <summary>The time-stamped lists of text that fill an EDF+ or BDF+ annotation signal.</summary>
internal static class AnnotationList
{
    public const int LongestRecordStart = 30;

    private const int LongestText = 200;
    private const int MostBytesPerRecord = 1 << 22;
    private const char BeforeDuration = '\x15';
    private const char AfterText = '\x14';
    private const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;

    /// <summary>Writes the empty entry that gives a record's time, and then as many of the waiting ones as fit.</summary>
    public static void Fill(Span<byte> room, double recordOnsetS, Queue<byte[]> waiting)
    {
        room.Clear();
        byte[]? entry = Encode(new Annotation(recordOnsetS, 0, ""));
        do
        {
            entry.CopyTo(room);
            room = room[entry.Length..];
        }
        while (waiting.TryPeek(out entry) && entry.Length <= room.Length && waiting.TryDequeue(out entry));
    }

    public static byte[] Encode(Annotation annotation)
    {
        string onset = annotation.OnsetS.ToString("+0.######;-0.######", CultureInfo.InvariantCulture);
        string duration = annotation.DurationS.ToString("0.######", CultureInfo.InvariantCulture);
        string text = string.Concat(annotation.Text.Take(LongestText).Select(c => char.IsControl(c) ? ' ' : c));
        return Encoding.UTF8.GetBytes(
            $"{onset}{(annotation.DurationS > 0 ? BeforeDuration + duration : "")}{AfterText}{text}{AfterText}\0");
    }

    /// <summary>Every entry of one record, the empty ones too. Damaged entries are passed over.</summary>
    public static IEnumerable<Annotation> Decode(ReadOnlySpan<byte> bytes) =>
        Encoding.UTF8.GetString(bytes[..Math.Min(bytes.Length, MostBytesPerRecord)].TrimEnd((byte)0))
            .Split('\0', StringSplitOptions.RemoveEmptyEntries).SelectMany(DecodeEntry);

    private static IEnumerable<Annotation> DecodeEntry(string entry)
    {
        string[] parts = entry.Split(AfterText);
        string[] times = parts[0].Split(BeforeDuration);
        double durationS = 0;
        return parts.Length > 2 && TryParse(times[0], out double onsetS)
            && (times.Length == 1 || TryParse(times[1], out durationS))
            ? parts[1..^1].Select(text => new Annotation(onsetS, Math.Max(0, durationS), text))
            : [];
    }

    private static bool TryParse(string text, out double seconds) =>
        double.TryParse(text, Style, CultureInfo.InvariantCulture, out seconds) && double.IsFinite(seconds);
}
