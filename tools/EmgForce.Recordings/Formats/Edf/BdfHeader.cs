namespace EmgForce.Recordings.Formats.Edf;

/// <summary>A signal's fields in a header that we write. The physical limits are text, since eight characters round them.</summary>
internal sealed record BdfColumn(
    string Label, Transducer? Transducer, string Unit, (string Min, string Max) Physical, (int Min, int Max) Digital, int PerRecord)
{
    /// <summary>How many samples are real, where the last records are padded.</summary>
    public int? Length { get; init; }
}

/// <summary>Writes the fixed-width text at the start of a BDF+ file.</summary>
internal static class BdfHeader
{
    public const int SampleBytes = 3;
    public const int RecordCountAt = 236;
    public const int NumberWidth = 8;
    public const string LengthKey = "emgforce samples ";

    /// <summary>Opens a further subfield of the recording's identification, which EDF+ allows.</summary>
    public const string SpeedKey = "speed1=";

    /// <summary>A start of null is written as the format's date for "unknown".</summary>
    public static byte[] Encode(
        IEnumerable<BdfColumn> signals, int annotationBytes, int records, double recordSeconds, DateTime? start, ProcessorSpeed? speed)
    {
        BdfColumn[] columns =
        [
            .. signals,
            new("BDF Annotations", null, "", ("-1", "1"), (-BdfSignal.LargestCode - 1, BdfSignal.LargestCode),
                annotationBytes / SampleBytes),
        ];
        string Each(int width, Func<BdfColumn, object?> field) => string.Concat(columns.Select(column => Field(field(column), width)));
        string? Date(string format) => start?.ToString(format, CultureInfo.InvariantCulture).ToUpperInvariant();
        string measured = speed is null ? "" : $" {SpeedKey}{speed.ToText()}";

        return Encoding.Latin1.GetBytes(
            "\u00FFBIOSEMI" + Field("X X X X", 80) + Field($"Startdate {Date("dd-MMM-yyyy") ?? "X"} X X emgforce{measured}", 80)
            + (Date("dd.MM.yyHH.mm.ss") ?? EdfHeader.UnknownStart) + Field(256 * (columns.Length + 1), NumberWidth) + Field("BDF+C", 44)
            + Field(records, NumberWidth) + Field((decimal)recordSeconds, NumberWidth) + Field(columns.Length, 4)
            + Each(BdfSignal.LabelLength, s => s.Label) + Each(80, s => s.Transducer) + Each(BdfSignal.UnitLength, s => s.Unit)
            + Each(NumberWidth, s => s.Physical.Min) + Each(NumberWidth, s => s.Physical.Max)
            + Each(NumberWidth, s => s.Digital.Min) + Each(NumberWidth, s => s.Digital.Max)
            + Each(80, _ => "") + Each(NumberWidth, s => s.PerRecord) + Each(32, s => s.Length is null ? "" : LengthKey + s.Length));
    }

    public static string Field(object? value, int width) =>
        string.Concat(Convert.ToString(value, CultureInfo.InvariantCulture)!.Take(width).Select(c => c is < ' ' or > '~' ? '?' : c))
            .PadRight(width);

    public static void PutCode(int code, Span<byte> at) => (at[0], at[1], at[2]) = ((byte)code, (byte)(code >> 8), (byte)(code >> 16));
}
