using System.Globalization;
using System.Text;
using EmgForce.Recordings.Formats.Edf;

namespace EmgForce.Recordings;

/// <summary>
/// Writes BDF+ a second at a time, so that the stream is a whole file after each. All signals share one rate, because
/// MNE would resample the slower ones and so change their values.
/// </summary>
public sealed class BdfWriter
{
    /// <summary>Room in each record. Annotations that do not fit wait for the next.</summary>
    public const int AnnotationBytes = 900;

    private const int SampleBytes = 3;
    private const int RecordCountAt = 236;
    private const int LongestText = 200;

    private readonly IReadOnlyList<BdfSignal> _signals;
    private readonly int _rateHz;
    private readonly byte[] _header;
    private readonly byte[] _record;
    private readonly Queue<byte[]> _annotations = [];
    private int _filled;

    public BdfWriter(IReadOnlyList<BdfSignal> signals, int rateHz, RecordingOrigin origin, DateTime start)
    {
        _signals = signals;
        _rateHz = rateHz;
        _header = Header(origin, start);
        _record = new byte[signals.Count * rateHz * SampleBytes + AnnotationBytes];
    }

    public int Seconds { get; private set; }

    /// <summary>Whether <see cref="WriteSecond"/> is due.</summary>
    public bool HasSecond => _filled == _rateHz;

    /// <summary>Adds one code for each signal. One beyond the signal's range is stored as its limit.</summary>
    public void Add(ReadOnlySpan<int> codes)
    {
        ArgumentOutOfRangeException.ThrowIfEqual(_filled, _rateHz);
        for (int signal = 0; signal < _signals.Count; signal++)
        {
            int code = Math.Clamp(codes[signal], -_signals[signal].FullCode, _signals[signal].FullCode);
            int at = (signal * _rateHz + _filled) * SampleBytes;
            _record[at] = (byte)code;
            _record[at + 1] = (byte)(code >> 8);
            _record[at + 2] = (byte)(code >> 16);
        }

        _filled++;
    }

    public void Annotate(Annotation annotation) =>
        _annotations.Enqueue(AnnotationList.Encode(annotation with { Text = Cut(annotation.Text, LongestText) }));

    /// <summary>
    /// Appends the full second to the stream, which is the same one each time, and then counts it in the header.
    /// </summary>
    public void WriteSecond(Stream stream)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(_filled, _rateHz);
        FillAnnotations(_record.AsSpan(^AnnotationBytes..));
        if (Seconds == 0)
        {
            stream.Write(_header);
        }

        stream.Position = _header.Length + (long)Seconds * _record.Length;
        stream.Write(_record);
        stream.Position = RecordCountAt;
        stream.Write(Encoding.ASCII.GetBytes(Field(Seconds + 1, 8)));
        stream.Flush();
        Seconds++;
        _filled = 0;
    }

    private void FillAnnotations(Span<byte> room)
    {
        room.Clear();
        byte[]? entry = AnnotationList.RecordStart(Seconds);
        do
        {
            entry.CopyTo(room);
            room = room[entry.Length..];
        }
        while (_annotations.TryPeek(out entry) && entry.Length <= room.Length && _annotations.TryDequeue(out entry));
    }

    private byte[] Header(RecordingOrigin origin, DateTime start)
    {
        string Each(int width, Func<BdfSignal, object> field, object ofAnnotations) =>
            string.Concat(_signals.Select(field).Append(ofAnnotations).Select(value => Field(value, width)));
        string Date(string format) => start.ToString(format, CultureInfo.InvariantCulture).ToUpperInvariant();

        int count = _signals.Count + 1;
        return Encoding.Latin1.GetBytes(
            "\u00FFBIOSEMI" + Field("X X X X", 80) + Field($"Startdate {Date("dd-MMM-yyyy")} X X emgforce", 80)
            + Date("dd.MM.yyHH.mm.ss") + Field(256 * (count + 1), 8) + Field("BDF+C", 44)
            + Field(-1, 8) + Field(1, 8) + Field(count, 4)
            + Each(BdfSignal.LabelLength, s => s.Label, "BDF Annotations")
            + Each(80, s => new Transducer(s.Role, origin), "")
            + Each(BdfSignal.UnitLength, s => s.Unit, "")
            + Each(8, s => -s.FullScale, -1) + Each(8, s => s.FullScale, 1)
            + Each(8, s => -s.FullCode, -BdfSignal.LargestCode - 1) + Each(8, s => s.FullCode, BdfSignal.LargestCode)
            + Each(80, _ => "", "") + Each(8, _ => _rateHz, AnnotationBytes / SampleBytes) + Each(32, _ => "", ""));
    }

    private static string Field(object value, int width) =>
        Cut(string.Concat(Convert.ToString(value, CultureInfo.InvariantCulture)!.Select(c => c is < ' ' or > '~' ? '?' : c)),
            width)
            .PadRight(width);

    private static string Cut(string text, int length) => text[..Math.Min(text.Length, length)];
}
