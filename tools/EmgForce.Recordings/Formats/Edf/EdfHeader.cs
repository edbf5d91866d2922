using System.Text.Unicode;

namespace EmgForce.Recordings.Formats.Edf;

/// <summary>A signal's place in each data record. Its value is digital × <c>Gain</c> + <c>Offset</c>.</summary>
internal sealed record EdfSignal(
    string Label, string Unit, Transducer? Transducer, int FirstByte, int PerRecord, double Gain, double Offset)
{
    /// <summary>In our own files, how many samples come before the padding.</summary>
    public int Length { get; init; } = int.MaxValue;
}

/// <summary>The fixed-width text at the start of an EDF or BDF file, checked.</summary>
internal sealed class EdfHeader
{
    public const string UnknownStart = "01.01.8500.00.00";

    private const int BlockBytes = 256;
    private const int FirstYear = 1985;

    private readonly string _path;
    private readonly int _signalCount;
    private readonly byte[] _bytes = new byte[BlockBytes];

    public EdfHeader(Stream stream, string path)
    {
        _path = path;
        Fill(stream, 0);
        SampleBytes = _bytes[0] == 0xFF ? 3 : 2;
        _signalCount = Whole(Text(252, 4), "number of signals", least: 1);
        Limits.CheckSignals(path, _signalCount);
        Array.Resize(ref _bytes, BlockBytes * (_signalCount + 1));
        if (Whole(Text(184, 8), "header size", least: 0) != _bytes.Length)
        {
            throw Damaged($"header size for {_signalCount} signals", Text(184, 8));
        }

        Fill(stream, BlockBytes);
        MayHaveGaps = Text(193, 4) == "DF+D";
        int records = Whole(Text(236, 8), "number of records", least: -1);
        RecordCount = records > 0 ? records : null;
        for (int index = 0; index < _signalCount; index++)
        {
            ReadSignal(index);
        }

        if (Signals.Count == 0)
        {
            throw new InputException($"{path} holds annotations but no signals. Give the recording itself.");
        }

        RecordSeconds = Number(Text(244, 8), "record duration");
        if (!Signals.TrueForAll(signal => Limits.AllowsRate(signal.PerRecord / RecordSeconds)))
        {
            throw Damaged("record duration", Text(244, 8));
        }
    }

    public int SampleBytes { get; }

    public bool MayHaveGaps { get; }

    public ProcessorSpeed? Speed =>
        Text(88, 80).Split($" emgforce {BdfHeader.SpeedKey}") is [_, string figures] ? ProcessorSpeed.Parse(figures) : null;

    /// <summary>In seconds from 1970 on the recorder's clock. Null where the date is missing or was blanked.</summary>
    public double? StartS
    {
        get
        {
            var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
            culture.DateTimeFormat.Calendar.TwoDigitYearMax = FirstYear + 99;
            string text = Text(168, 16);
            return text != UnknownStart && DateTime.TryParseExact(text, "dd.MM.yyHH.mm.ss", culture, default, out DateTime start)
                ? (start - DateTime.UnixEpoch).TotalSeconds : null;
        }
    }

    /// <summary>Null where the recorder stopped before it wrote the count.</summary>
    public int? RecordCount { get; }

    public double RecordSeconds { get; }

    public int RecordBytes { get; private set; }

    /// <summary>All but the annotation signals.</summary>
    public List<EdfSignal> Signals { get; } = [];

    /// <summary>Where the annotation signals lie in each record.</summary>
    public List<Range> AnnotationBytes { get; } = [];

    /// <summary>Whether a time falls in the hundred years that two digits can tell apart.</summary>
    public static bool CanDate(double secondsFrom1970) =>
        secondsFrom1970 / (365.25 * StartTime.DaySeconds) is > FirstYear - 1970 and < FirstYear - 1871;

    private void ReadSignal(int index)
    {
        // Each field is stored for every signal before the next field begins.
        string Field(int start, int width) => Text(BlockBytes + start * _signalCount + index * width, width);

        string label = Field(0, 16);
        int perRecord = Whole(Field(216, 8), $"samples per record of '{label}'", least: 1);
        int firstByte = RecordBytes;
        Limits.CheckSamples(_path, firstByte / SampleBytes + (long)perRecord);
        RecordBytes += perRecord * SampleBytes;
        if (label is "EDF Annotations" or "BDF Annotations")
        {
            AnnotationBytes.Add(firstByte..RecordBytes);
            return;
        }

        double physicalMin = Number(Field(104, 8), $"physical minimum of '{label}'");
        double physicalMax = Number(Field(112, 8), $"physical maximum of '{label}'");
        double digitalMin = Number(Field(120, 8), $"digital minimum of '{label}'");
        double digitalMax = Number(Field(128, 8), $"digital maximum of '{label}'");
        double gain = (physicalMax - physicalMin) / (digitalMax - digitalMin);
        double offset = physicalMin - gain * digitalMin;
        if (!float.IsFinite((float)(Math.Abs(gain) * (1 << 23) + Math.Abs(offset))))
        {
            throw Damaged($"scale of '{label}'", $"{physicalMin} to {physicalMax} over {digitalMin} to {digitalMax}");
        }

        Signals.Add(new EdfSignal(label, Field(96, 8), Transducer.Parse(Field(16, 80)), firstByte, perRecord, gain, offset)
        {
            Length = Field(224, 32).Split(BdfHeader.LengthKey) is ["", string count] && int.TryParse(count, out int length) && length > 0
                ? length : int.MaxValue,
        });
    }

    private void Fill(Stream stream, int from)
    {
        Span<byte> rest = _bytes.AsSpan(from);
        if (stream.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false) < rest.Length)
        {
            throw new InputException($"{_path} is cut off inside its header. Copy or export it again.");
        }
    }

    // The format allows only ASCII, but writers put a micro sign in units, in either encoding.
    private string Text(int start, int width)
    {
        ReadOnlySpan<byte> field = _bytes.AsSpan(start, width);
        return (Utf8.IsValid(field) ? Encoding.UTF8 : Encoding.Latin1).GetString(field).Replace('\0', ' ').Trim();
    }

    private double Number(string text, string meaning) => ExportText.Number(text) ?? throw Damaged(meaning, text);

    private int Whole(string text, string meaning, int least)
    {
        double value = Number(text, meaning);
        return value >= least && value == (int)value ? (int)value : throw Damaged(meaning, text);
    }

    private InputException Damaged(string meaning, string text) =>
        new($"{_path} has a damaged header: the {meaning} is '{text}'. Copy or export it again.");
}
