using EmgForce.Recordings;

namespace EmgForce.Fuzz.Targets;

/// <summary>A file given to the reader of all recordings. The seeds decide which formats are reached.</summary>
internal class RecordingTarget(string name, Func<IEnumerable<byte[]>> seeds, params string[] libraries)
    : Target(name, ["EmgForce.Recordings", .. libraries])
{
    // The input's length chooses among them.
    private static readonly ReadOptions[] Options =
        [new(), new() { RateHz = 1000 }, new(), new() { TimeUnit = "ms", DecimalMark = ',' }, new()];

    /// <summary>The folders of the formats that guide it. A damaged file often passes for a table, which would draw it away.</summary>
    public required string[] Formats { get; init; }

    public override IEnumerable<byte[]> Seeds() => seeds();

    public override bool IsGuidedBy(string typeName) =>
        typeName.Split('.') is not ["EmgForce", "Recordings", "Formats", string folder, _, ..] || Formats.Contains(folder);

    public override bool Accepts(byte[] input, string path) =>
        Passes(path, () => Check(RecordingReader.Read(Lay(input, path), Options[input.Length % Options.Length])));

    /// <summary>Writes the files that an input stands for, and returns the one to open.</summary>
    protected virtual string Lay(byte[] input, string path) => Save(path, input);

    private static void Check(Recording recording)
    {
        IReadOnlyList<Signal> signals = recording.Signals;
        Assert.IsTrue(signals.Count is > 0 and <= Limits.Signals, "It has no signals, or too many.");
        Assert.IsTrue(signals.All(signal => Array.TrueForAll(signal.Samples, float.IsFinite)), "A sample is not finite.");
        Assert.IsTrue(signals.All(signal => Limits.AllowsRate(signal.RateHz)), "A rate is out of range.");
        Assert.IsTrue(signals.DistinctBy(signal => signal.Label).Count() == signals.Count, "Two signals share a label.");
        Assert.IsTrue(
            recording.Annotations.All(mark => double.IsFinite(mark.OnsetS) && mark.DurationS is >= 0 and <= double.MaxValue),
            "An annotation has no time.");
        Assert.IsTrue(double.IsFinite(recording.Start?.Seconds ?? 0), "The start is not finite.");
    }
}
