namespace EmgForce.Recordings.Formats.Wfdb;

/// <summary>PhysioNet's format: a text header that describes binary signal files beside it.</summary>
internal sealed class WfdbFormat : IRecordingFormat
{
    private const double DefaultFrameHz = 250;

    /// <summary>The header beside a signal file that names it, or null. A signal file has no mark of its own.</summary>
    public static string? HeaderOf(string path, ReadOptions options)
    {
        string name = Path.GetFileName(path);
        foreach (string header in (string[])[Path.ChangeExtension(path, ".hea"), Path.ChangeExtension(path, ".HEA")])
        {
            if (!header.Equals(path, StringComparison.OrdinalIgnoreCase) && new FileInfo(header) is { Exists: true, Length: > 0 })
            {
                using FileStream stream = InputFile.Open(header);
                string text = WfdbHeader.ReadText(stream, header, options);
                return WfdbHeader.Begins(text) && WfdbHeader.Lines(text).Skip(1).Any(line => line.Split(' ', '\t')[0] == name)
                    ? header : null;
            }
        }

        return null;
    }

    public bool Recognises(ReadOnlySpan<byte> start) =>
        TextTable.Opening(start) is string text && WfdbHeader.Begins(text);

    public Recording Read(Stream stream, string path, ReadOptions options)
    {
        WfdbHeader header = WfdbHeader.Parse(WfdbHeader.ReadText(stream, path, options), path);
        List<string> notes = [];
        double frameHz = FrameRate(header, path, options, notes);
        Signal[] signals = [.. header.Signals.Select(line =>
            new Signal(line.Label, SignalRole.Other, line.Unit, frameHz * line.PerFrame, []))];
        int[][] groups = [.. Enumerable.Range(0, signals.Length).Where(index => header.Signals[index].Coding is not null)
            .GroupBy(index => header.Signals[index].File).Select(group => group.ToArray())];
        SignalFile[] files = [.. groups.Select(group => new SignalFile(path, [.. group.Select(i => header.Signals[i])], header.Frames))];
        Limits.CheckSamples(path, files.Sum(file => file.Samples));

        List<Signal> damaged = [];
        foreach ((SignalFile file, int[] group) in files.Zip(groups))
        {
            if (file.Frames < header.Frames)
            {
                notes.Add($"{file.Name} is cut off: it holds {file.Frames:N0} of the {header.Frames:N0} frames that the header announces.");
            }

            foreach ((int index, (float[] samples, ushort checksum)) in group.Zip(file.Read(path)))
            {
                signals[index] = signals[index] with { Samples = samples };

                // Writers that keep no checksum put 0.
                if (file.Frames == header.Frames && header.Signals[index].Checksum is long stated and not 0 && (ushort)stated != checksum)
                {
                    damaged.Add(signals[index]);
                }
            }
        }

        Note(notes, damaged, "The header's checksum does not match, so the samples may be damaged");
        Note(notes, signals.Where((_, index) => header.Signals[index].Gain == 0), "Not calibrated, so read at 200 steps per unit");
        return HoldInvalid(new Recording(path, signals) { Start = header.Start }, notes);
    }

    private static double FrameRate(WfdbHeader header, string path, ReadOptions options, List<string> notes)
    {
        if (options.RateHz is null && header.FrameHz is null)
        {
            notes.Add($"The header states no rate, which in WFDB means {DefaultFrameHz} Hz. Use --rate to give another.");
        }

        double frameHz = StatedRate.Choose(header.FrameHz ?? options.RateHz ?? DefaultFrameHz, path, options, notes);
        return header.Signals.All(signal => Limits.AllowsRate(frameHz * signal.PerFrame)) ? frameHz
            : throw new InputException($"{path} has a signal faster than the limit of {Limits.HighestRateHz:N0} Hz. Check its header.");
    }

    private static Recording HoldInvalid(Recording recording, List<string> notes)
    {
        HashSet<Annotation> gaps = [];
        List<Signal> repaired = [];
        Signal[] signals = [.. recording.Signals];
        foreach ((int index, Signal signal) in recording.Signals.Index())
        {
            float[] samples = signal.Samples;
            if (Array.TrueForAll(samples, float.IsNaN))
            {
                string fault = $"In {recording.Name}, '{signal.Label}' has no valid sample. Choose others with --emg, --imu or --target.";
                signals[index] = signal with { Samples = [], Label = RoleTag.Add(signal.Label, SignalRole.Other), Fault = fault };
                continue;
            }

            if (samples.AsSpan().Contains(float.NaN))
            {
                Gaps.Mend(samples, signal.RateHz, gaps);
                repaired.Add(signal);
            }
        }

        Note(notes, repaired, "Samples that are marked invalid or lost to skew repeat the last valid one");
        return recording with { Signals = signals, Notes = notes, Annotations = [.. gaps.OrderBy(gap => gap.OnsetS)] };
    }

    private static void Note(List<string> notes, IEnumerable<Signal> signals, string what)
    {
        if (signals.Any())
        {
            notes.Add($"{what}: {Phrases.List(signals)}.");
        }
    }
}
