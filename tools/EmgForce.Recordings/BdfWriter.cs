using EmgForce.Recordings.Formats.Edf;

namespace EmgForce.Recordings;

/// <summary>
/// Writes BDF+ a second at a time, so that the stream is a whole file after each. All signals share one rate, because
/// MNE would resample the slower ones and so change their values.
/// </summary>
internal sealed class BdfWriter
{
    /// <summary>Room in each record. Annotations that do not fit wait for the next.</summary>
    public const int AnnotationBytes = 900;

    private const int SampleBytes = BdfHeader.SampleBytes;

    private readonly IReadOnlyList<BdfSignal> _signals;
    private readonly int _rateHz;
    private readonly byte[] _header;
    private readonly byte[] _record;
    private readonly Queue<byte[]> _annotations = [];
    private int _filled;

    public BdfWriter(IReadOnlyList<BdfSignal> signals, int rateHz, RecordingOrigin origin, DateTime start, ProcessorSpeed? speed = null)
    {
        _signals = signals;
        _rateHz = rateHz;
        IEnumerable<BdfColumn> columns = signals.Select(s => new BdfColumn(
            s.Label, new Transducer(s.Role, origin), s.Unit, ($"-{s.FullScale}", $"{s.FullScale}"), (-s.FullCode, s.FullCode), rateHz));
        _header = BdfHeader.Encode(columns, AnnotationBytes, records: -1, recordSeconds: 1, start, speed);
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
            BdfHeader.PutCode(code, _record.AsSpan((signal * _rateHz + _filled) * SampleBytes));
        }

        _filled++;
    }

    public void Annotate(Annotation annotation) => _annotations.Enqueue(AnnotationList.Encode(annotation));

    /// <summary>
    /// Appends the full second to the stream, which is the same one each time, and then counts it in the header.
    /// </summary>
    public void WriteSecond(Stream stream)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(_filled, _rateHz);
        AnnotationList.Fill(_record.AsSpan(^AnnotationBytes..), Seconds, _annotations);
        if (Seconds == 0)
        {
            stream.Write(_header);
        }

        stream.Position = _header.Length + (long)Seconds * _record.Length;
        stream.Write(_record);
        stream.Position = BdfHeader.RecordCountAt;
        stream.Write(Encoding.ASCII.GetBytes(BdfHeader.Field(Seconds + 1, BdfHeader.NumberWidth)));
        stream.Flush();
        Seconds++;
        _filled = 0;
    }
}
