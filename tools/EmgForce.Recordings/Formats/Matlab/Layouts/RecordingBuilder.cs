namespace EmgForce.Recordings.Formats.Matlab.Layouts;

/// <summary>A recording while a layout fills it in. It keeps the limits, and makes every sample finite.</summary>
internal sealed class RecordingBuilder(string path)
{
    private readonly List<Signal> _signals = [];
    private readonly List<string> _notes = [];
    private readonly List<string> _mended = [];
    private readonly List<Annotation> _annotations = [];
    private readonly HashSet<Annotation> _gaps = [];
    private long _samples;

    public string Path => path;

    public StartTime? Start { get; set; }

    /// <summary>The name of a vector, or of one column of a matrix.</summary>
    public static string Label(string name, int vector, int vectors) => vectors == 1 ? name : $"{name} {vector + 1}";

    public void Note(string note) => _notes.Add(note);

    /// <summary>Says nothing if there are no names.</summary>
    public void NoteAll(string heading, IEnumerable<string> names, string advice = "")
    {
        if (Phrases.List(names) is { Length: > 0 } list)
        {
            Note($"{heading}: {list}. {advice}".TrimEnd());
        }
    }

    public void Mark(Annotation annotation)
    {
        if (_annotations.Count < Limits.Annotations)
        {
            _annotations.Add(annotation);
        }
    }

    /// <summary>A role of null is left to the usual guesses, and <see cref="SignalRole.Other"/> is certainly unused.</summary>
    public void Add(string label, SignalRole? role, double rateHz, float[] samples, string unit = "")
    {
        Limits.CheckSignals(path, _signals.Count + 1);
        Limits.CheckSamples(path, _samples += samples.Length);
        if (!Limits.AllowsRate(rateHz))
        {
            throw new InputException($"{path} gives '{label}' an impossible rate of {rateHz:G6} Hz. Give the right one with --rate.");
        }

        if (!Array.TrueForAll(samples, float.IsFinite))
        {
            _mended.Add(label);

            // Columns of unequal length are padded with NaN to make a matrix.
            samples = samples[..(Array.FindLastIndex(samples, float.IsFinite) + 1)];
            Gaps.Mend(samples, rateHz, role is SignalRole.Other or SignalRole.Time ? null : _gaps);
            role = samples.Length == 0 ? SignalRole.Other : role;
        }

        _signals.Add(new Signal(
            role == SignalRole.Other ? RoleTag.Add(label, SignalRole.Other) : label, role ?? SignalRole.Other, unit, rateHz, samples));
    }

    public Recording Finish()
    {
        NoteAll("NaN or infinite values repeat the last good one, or are dropped at the end, in", _mended);
        return new Recording(path, _signals)
        {
            Notes = _notes,
            Annotations = [.. _annotations.Concat(_gaps).OrderBy(mark => mark.OnsetS).Take(Limits.Annotations)],
            Start = Start,
        };
    }
}
