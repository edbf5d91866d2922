using System.Runtime.CompilerServices;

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
        List<Signal> signals = [];
        foreach (EdfSignal signal in header.Signals)
        {
            // Rounding makes 7 samples in 0.007 s exactly 1000 Hz.
            double rateHz = Math.Round(signal.PerRecord / header.RecordSeconds, 9);
            float[] samples = new float[records * signal.PerRecord];
            signals.Add(new Signal(signal.Label, signal.Transducer?.Role ?? SignalRole.Other, signal.Unit, rateHz, samples));
        }

        List<Annotation> annotations = ReadRecords(stream, header, records, signals);
        NoteSpans(annotations, Annotation.Gap, "Samples were lost, and repeat the last one,", notes);
        NoteSpans(annotations, Annotation.LeadOff, "An electrode was off", notes);
        if (header.MayHaveGaps)
        {
            notes.Add("The file is marked as discontinuous; its records were joined end to end.");
        }

        if (options.RateHz is double askedHz && !signals.Exists(signal => signal.RateHz == askedHz))
        {
            notes.Add($"The file states its own rates, so --rate {askedHz} was not used.");
        }

        return new Recording(path, signals)
        {
            Notes = notes,
            Annotations = annotations,
            Origin = header.Signals[0].Transducer?.Origin,
        };
    }

    private static void NoteSpans(List<Annotation> annotations, string kind, string meaning, List<string> notes)
    {
        List<Annotation> spans = annotations.FindAll(annotation => annotation.Text.StartsWith(kind, StringComparison.Ordinal));
        if (spans.Count > 0)
        {
            notes.Add($"{meaning} for {spans.Sum(span => span.DurationS):0.###} s in all, first at {spans[0].OnsetS:0.###} s.");
        }
    }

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

    private static List<Annotation> ReadRecords(Stream stream, EdfHeader header, int records, List<Signal> signals)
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

            for (int index = 0; index < signals.Count; index++)
            {
                EdfSignal signal = header.Signals[index];
                Span<float> values = signals[index].Samples.AsSpan(record * signal.PerRecord, signal.PerRecord);
                Decode(buffer.AsSpan(slot * header.RecordBytes + signal.FirstByte), header.SampleBytes, signal, values);
            }

            foreach (Range bytes in header.AnnotationBytes)
            {
                ReadAnnotations(buffer.AsSpan(slot * header.RecordBytes)[bytes], annotations);
            }
        }

        // Onsets count from the header's whole second. The first, empty entry says how much later the samples begin.
        double startS = annotations is [{ Text: "" } first, ..] ? first.OnsetS : 0;
        return [.. annotations.Where(entry => entry.Text != "").Select(entry => entry with { OnsetS = entry.OnsetS - startS })];
    }

    private static void ReadAnnotations(ReadOnlySpan<byte> bytes, List<Annotation> annotations)
    {
        if (annotations.Count < Limits.Annotations)
        {
            annotations.AddRange(AnnotationList.Decode(bytes[..Math.Min(bytes.Length, ReadBytes)])
                .Where(entry => entry.Text != "" || annotations.Count == 0));
        }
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
