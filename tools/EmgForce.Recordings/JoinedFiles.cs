namespace EmgForce.Recordings;

/// <summary>Lines up files from separate instruments by their times, and keeps the stretch that they all cover.</summary>
internal static class JoinedFiles
{
    public const char Separator = '+';
    private const double DayS = StartTime.DaySeconds;

    // Every time zone is a whole number of these from UTC.
    private const double ZoneStepS = 900;

    /// <summary>The files that a name such as emg.csv+force.csv stands for. A file's own name may hold a plus.</summary>
    public static IReadOnlyList<string> Split(string name)
    {
        int at = Path.Exists(name) ? -1 : name.LastIndexOf(Separator);
        while (at > 0 && !File.Exists(name[..at]))
        {
            at = name.LastIndexOf(Separator, at - 1);
        }

        return at > 0 ? [name[..at], .. Split(name[(at + 1)..])] : [name];
    }

    public static Recording Join(string name, IReadOnlyList<Recording> parts)
    {
        Recording first = parts[0];
        List<string> notes = [.. parts.SelectMany(part => part.Notes.Select(note => $"In {part.Name}: {note}"))];
        double[] startsS = [0, .. parts.Skip(1).Select(part => OffsetS(first, part, notes))];
        double[] endsS = [.. parts.Select((part, index) => startsS[index] + part.Signals.Max(signal => signal.Seconds))];
        if (endsS.Min() <= startsS.Max())
        {
            (int early, int late) = (Array.IndexOf(endsS, endsS.Min()), Array.IndexOf(startsS, startsS.Max()));
            throw new InputException($"{parts[early].Name} ends {startsS[late] - endsS[early]:G6} s before {parts[late].Name} begins. "
                + "If they did start together, on clocks that differ, 'emgforce convert' each to CSV, which counts from 0.");
        }

        // The first file's fastest signal keeps its own samples.
        double gridHz = first.Signals.Max(signal => signal.RateHz);
        double fromS = Math.Ceiling((startsS.Max() * gridHz) - 1e-3) / gridHz, toS = endsS.Min();
        notes.Add($"Joined over the {toS - fromS:0.###} s that all the files cover, from {fromS:0.###} s into {first.Name}.");
        Signal[] signals =
            [.. parts.SelectMany((part, index) => part.Signals.Select(signal => Cut(signal, fromS - startsS[index], toS - fromS)))];
        Limits.CheckSignals(name, signals.Length);
        return new Recording(name, signals)
        {
            Notes = notes,
            Origin = first.Origin,
            Speed = first.Speed,
            Start = first.Start is { } start ? start with { Seconds = start.Seconds + fromS } : null,
            Annotations = [.. parts
                .SelectMany((part, index) => part.Annotations.Select(mark => mark with { OnsetS = mark.OnsetS + startsS[index] - fromS }))
                .Where(mark => mark.OnsetS + mark.DurationS >= 0 && mark.OnsetS < toS - fromS)],
        };
    }

    private static double OffsetS(Recording first, Recording part, List<string> notes)
    {
        if ((first.Start, part.Start) is not ({ } own, { } other) || (own.Base == TimeBase.Elapsed) != (other.Base == TimeBase.Elapsed))
        {
            notes.Add($"{first.Name} and {part.Name} share no clock, so they are taken to start together.");
            return 0;
        }

        double offsetS = other.Seconds - own.Seconds;
        bool zoneUnknown = own.Base != other.Base && (own.Base == TimeBase.Unix || other.Base == TimeBase.Unix);
        offsetS = own.Base == TimeBase.TimeOfDay || other.Base == TimeBase.TimeOfDay ? Math.IEEERemainder(offsetS, DayS) : offsetS;
        offsetS = zoneUnknown && Math.Abs(offsetS) < DayS ? Math.IEEERemainder(offsetS, ZoneStepS) : offsetS;
        notes.Add($"By their times, {part.Name} starts {Math.Abs(offsetS):0.###} s {(offsetS < 0 ? "before" : "after")} {first.Name}"
            + (zoneUnknown ? ", in the time zone that brings them closest." : "."));
        return offsetS;
    }

    /// <summary>Takes the nearest samples: interpolation would dull EMG, and invent values between a cue's or a counter's steps.</summary>
    private static Signal Cut(Signal signal, double fromS, double seconds)
    {
        int length = signal.Samples.Length, from = (int)Math.Clamp(Math.Round(fromS * signal.RateHz), 0, Math.Max(0, length - 1));
        int count = (int)Math.Min(length - from, Math.Max(1, Math.Round(seconds * signal.RateHz)));
        return count == length ? signal : signal with { Samples = signal.Samples[from..(from + count)] };
    }
}
