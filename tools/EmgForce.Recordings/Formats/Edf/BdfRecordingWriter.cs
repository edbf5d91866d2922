namespace EmgForce.Recordings.Formats.Edf;

/// <summary>Saves a whole recording as BDF+, each signal at its own rate, with its role and the annotations.</summary>
internal sealed class BdfRecordingWriter
{
    private const int MostRecords = 99_999_999;

    private readonly Signal[] _signals;
    private readonly BdfScale[] _scales;
    private readonly BdfColumn[] _columns;
    private readonly byte[][] _annotations;
    private readonly DateTime? _start;
    private readonly ProcessorSpeed? _speed;
    private readonly double _startFractionS;
    private readonly double _recordSeconds;
    private readonly int _records;
    private readonly int _annotationBytes;

    public BdfRecordingWriter(Recording recording, List<string> notes)
    {
        _signals = [.. recording.Signals];
        _speed = recording.Speed;
        _scales = [.. _signals.Select(signal => new BdfScale(signal.Samples))];
        _recordSeconds = RecordLength.Choose(_signals);
        int PerRecord(Signal signal) => RecordLength.PerRecord(signal.RateHz, _recordSeconds);
        _records = _signals.Max(signal => ((signal.Samples.Length - 1) / PerRecord(signal)) + 1);
        if (_records > MostRecords || (double)_records * _signals.Sum(signal => (double)PerRecord(signal)) > Limits.Samples)
        {
            throw new InputException(
                $"{recording.Name} has signals too unlike in length or rate for BDF, which pads them all alike. Save it as CSV.");
        }

        string[] labels = BdfNames.Labels(_signals);
        _columns = [.. _signals.Select((signal, index) => new BdfColumn(
            labels[index], new Transducer(signal.Role, recording.Origin), BdfNames.Unit(signal.Unit),
            _scales[index].Physical, _scales[index].Digital, PerRecord(signal))
        {
            Length = signal.Samples.Length < _records * PerRecord(signal) ? signal.Samples.Length : null,
        })];

        if (recording.Start is { Base: TimeBase.Unix or TimeBase.LocalDate, Seconds: double seconds } && EdfHeader.CanDate(seconds))
        {
            (_start, _startFractionS) = (DateTime.UnixEpoch.AddSeconds(Math.Floor(seconds)), Math.Round(seconds % 1, 6));
        }

        // An entry may stand in any record, so an even share of them in each keeps the records small.
        _annotations =
            [.. recording.Annotations.Select(mark => AnnotationList.Encode(mark with { OnsetS = mark.OnsetS + _startFractionS }))];
        long share = _annotations.Sum(entry => (long)entry.Length) / _records + _annotations.Select(e => e.Length).DefaultIfEmpty().Max();
        _annotationBytes = (int)((AnnotationList.LongestRecordStart + share) / BdfHeader.SampleBytes + 1) * BdfHeader.SampleBytes;
        notes.AddRange(Changes());
    }

    public void Write(Stream stream)
    {
        stream.Write(BdfHeader.Encode(_columns, _annotationBytes, _records, _recordSeconds, _start, _speed));
        byte[] bytes = new byte[(_columns.Sum(column => column.PerRecord) * BdfHeader.SampleBytes) + _annotationBytes];
        var waiting = new Queue<byte[]>(_annotations);
        for (int record = 0; record < _records; record++)
        {
            int at = 0;
            foreach ((int index, Signal signal) in _signals.Index())
            {
                int first = record * _columns[index].PerRecord;
                for (int sample = first; sample < first + _columns[index].PerRecord; sample++, at += BdfHeader.SampleBytes)
                {
                    float value = signal.Samples[Math.Min(sample, signal.Samples.Length - 1)];
                    BdfHeader.PutCode(_scales[index].CodeOf(value), bytes.AsSpan(at));
                }
            }

            AnnotationList.Fill(bytes.AsSpan(at), _startFractionS + (record * _recordSeconds), waiting);
            stream.Write(bytes);
        }
    }

    private IEnumerable<string> Changes()
    {
        string[] renamed = [.. _signals.Zip(_columns).Where(pair => pair.First.Label != pair.Second.Label)
            .Select(pair => $"'{pair.First.Label}' is now '{pair.Second.Label}'")];
        if (renamed.Length > 0)
        {
            yield return $"A BDF label has {BdfSignal.LabelLength} characters of ASCII, so {string.Join(", ", renamed)}.";
        }

        if (_columns.Any(column => column.Length is not null))
        {
            yield return "BDF holds whole records, so other programs will see the last value repeated at the end.";
        }

        Signal worst = _signals.MaxBy(signal => RecordLength.Error(signal.RateHz, _recordSeconds))!;
        if (RecordLength.Error(worst.RateHz, _recordSeconds) is > RecordLength.Exact and double error)
        {
            yield return $"BDF cannot state these rates together; '{worst.Label}' ends {1000 * error * worst.Seconds:G2} ms out of step.";
        }
    }
}
