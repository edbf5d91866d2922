namespace EmgForce.Recordings.Formats.Edf;

/// <summary>EDF and EDF+ with 16-bit samples; BDF and BDF+ with 24-bit ones.</summary>
internal sealed class EdfFormat : IRecordingFormat
{
    private const int ReadBytes = 1 << 16;

    public bool Recognises(ReadOnlySpan<byte> start) =>
        (start.StartsWith("0       "u8) && !start[..Math.Min(256, start.Length)].ContainsAny("\r\n"u8))
        || (start[0] == 0xFF && start[1..].StartsWith("BIOSEMI"u8));

    public Recording Read(Stream stream, string path, ReadOptions options)
    {
        var header = new EdfHeader(stream, path);
        List<string> notes = [];
        int records = CountRecords(header, stream.Length - stream.Position, path, notes);
        Signal[] signals = [.. header.Signals.Select(signal => Empty(signal, header, records))];
        double[] onsetsS = new double[header.MayHaveGaps ? records : 1];
        List<Annotation> annotations = ReadRecords(stream, header, records, signals, onsetsS);
        StatedRate.NoteIfUnused(signals, options, notes);

        // Onsets count from the header's whole second, and the first record's says how much later the samples begin.
        double startS = double.IsNaN(onsetsS[0]) ? 0 : onsetsS[0];
        var recording = new Recording(path, signals)
        {
            Notes = notes,
            Annotations = [.. annotations.Select(mark => mark with { OnsetS = mark.OnsetS - startS })],
            Origin = header.Signals[0].Transducer?.Origin,
            Speed = header.Speed,
            Start = header.StartS is double wholeS ? new StartTime(wholeS + startS, TimeBase.LocalDate) : null,
        };
        recording = RecordGaps.Open(recording, [.. onsetsS.Select(onsetS => onsetS - startS)], header.RecordSeconds);
        return recording with
        {
            Notes =
            [
                .. recording.Notes,
                .. NoteSpans(recording, Annotation.Gap, "Samples were lost, and repeat the last one,"),
                .. NoteSpans(recording, Annotation.LeadOff, "An electrode was off"),
            ],
        };
    }

    private static Signal Empty(EdfSignal signal, EdfHeader header, int records) => new(
        signal.Transducer?.Role == SignalRole.Other ? RoleTag.Add(signal.Label, SignalRole.Other) : signal.Label,
        signal.Transducer?.Role ?? SignalRole.Other,
        signal.Unit,
        // Rounding makes 7 samples in 0.007 s exactly 1000 Hz.
        Math.Round(signal.PerRecord / header.RecordSeconds, 9),
        new float[Math.Min(records * signal.PerRecord, signal.Length)]);

    private static string[] NoteSpans(Recording recording, string kind, string meaning) =>
        recording.Annotations.Where(mark => mark.Text.StartsWith(kind, StringComparison.Ordinal)).ToList() is [_, ..] spans
            ? [$"{meaning} for {spans.Sum(span => span.DurationS):0.###} s in all, first at {spans[0].OnsetS:0.###} s."] : [];

    // The file's length decides, so that no header can make the reader allocate more than the file holds.
    private static int CountRecords(EdfHeader header, long dataBytes, string path, List<string> notes)
    {
        long present = dataBytes / header.RecordBytes;
        if (present == 0)
        {
            throw new InputException($"{path} is cut off before its first whole data record. Copy or export it again.");
        }

        long records = Math.Min(present, header.RecordCount ?? present);
        Limits.CheckSamples(path, records * header.RecordBytes / header.SampleBytes);
        double seconds = records * header.RecordSeconds;
        if (header.RecordCount is not int stated)
        {
            notes.Add($"The header gives no length; read the {seconds:G6} s of whole records that the file holds.");
        }
        else if (present < stated)
        {
            notes.Add($"The file is cut off: read {seconds:G6} s of the {stated * header.RecordSeconds:G6} s stated.");
        }
        else if (present > stated)
        {
            notes.Add($"The file goes on past the {seconds:G6} s that its header states; the rest was not read.");
        }

        return (int)records;
    }

    private static List<Annotation> ReadRecords(Stream stream, EdfHeader header, int records, Signal[] signals, double[] onsetsS)
    {
        List<Annotation> annotations = [];
        int recordsPerRead = Math.Max(1, ReadBytes / header.RecordBytes);
        byte[] buffer = new byte[recordsPerRead * header.RecordBytes];
        for (int record = 0; record < records; record++)
        {
            int slot = record % recordsPerRead;
            if (slot == 0)
            {
                stream.ReadExactly(buffer, 0, Math.Min(recordsPerRead, records - record) * header.RecordBytes);
            }

            Span<byte> bytes = buffer.AsSpan(slot * header.RecordBytes);
            for (int index = 0; index < signals.Length; index++)
            {
                EdfSignal signal = header.Signals[index];
                Span<float> rest = signals[index].Samples.AsSpan(Math.Min(record * signal.PerRecord, signal.Length));
                Decode(bytes[signal.FirstByte..], header.SampleBytes, signal, rest[..Math.Min(signal.PerRecord, rest.Length)]);
            }

            double onsetS = double.NaN;
            foreach (Range range in header.AnnotationBytes)
            {
                foreach (Annotation entry in AnnotationList.Decode(bytes[range]))
                {
                    if (entry.Text.Length == 0)
                    {
                        onsetS = double.IsNaN(onsetS) ? entry.OnsetS : onsetS;
                    }
                    else if (annotations.Count < Limits.Annotations)
                    {
                        annotations.Add(entry);
                    }
                }
            }

            if (record < onsetsS.Length)
            {
                onsetsS[record] = onsetS;
            }
        }

        return annotations;
    }

    // A command ends before tiered compilation would get round to this loop.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Decode(ReadOnlySpan<byte> bytes, int sampleBytes, EdfSignal signal, Span<float> values)
    {
        double gain = signal.Gain;
        double offset = signal.Offset;
        for (int i = 0, at = 0; i < values.Length; i++, at += sampleBytes)
        {
            int high = sampleBytes == 2 ? (sbyte)bytes[at + 1] : (sbyte)bytes[at + 2] << 8 | bytes[at + 1];
            values[i] = (float)((high << 8 | bytes[at]) * gain + offset);
        }
    }
}
