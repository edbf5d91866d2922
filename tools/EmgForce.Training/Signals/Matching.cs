namespace EmgForce.Training.Signals;

/// <summary>Finds in a recording the signals that a model, or the first training file, calls for.</summary>
internal static class Matching
{
    /// <summary>All of a recording's EMG, checked to be something that a board could have sampled.</summary>
    public static IReadOnlyList<Signal> Emg(Recording recording)
    {
        IReadOnlyList<Signal> emg = recording.WithRole(SignalRole.Emg);
        if (emg.Count == 0)
        {
            throw new InputException($"{recording.Name} has no signal that looks like EMG. Name the EMG signals with --emg or, if it "
                + $"holds only targets, join it to their EMG as FILE+{recording.Name}.");
        }

        if (emg.Any(signal => signal.RateHz != emg[0].RateHz))
        {
            throw new InputException($"{recording.Name} has EMG at more than one rate. Choose signals of one rate with --emg.");
        }

        if (emg[0].RateHz is < 0.99 * Resampler.LowestRateHz or > 1.03 * Resampler.HighestRateHz)
        {
            throw new InputException(
                $"{recording.Name} has EMG at {emg[0].RateHz:G6} Hz, and a controller needs raw EMG at 200 Hz to 10 kHz. "
                + "Check the rate (--rate), or export the raw signal.");
        }

        return emg;
    }

    /// <summary>By label; failing that by position, if the recording has just as many.</summary>
    /// <param name="recording">Where to look.</param>
    /// <param name="labels">What to find.</param>
    /// <param name="owner">Who wants them, for messages.</param>
    /// <param name="note">Hears of anything assumed.</param>
    public static IReadOnlyList<Signal> Emg(Recording recording, IReadOnlyList<string> labels, string owner, Action<string> note)
    {
        IReadOnlyList<Signal> emg = Emg(recording);
        Signal?[] found = [.. labels.Select(label => Find(emg, label))];
        if (found.All(signal => signal is not null))
        {
            return found!;
        }

        if (emg.Count != labels.Count)
        {
            throw new InputException(
                $"{recording.Name} has {emg.Count} EMG channels and none called '{labels[Array.IndexOf(found, null)]}', but "
                + $"{owner} has {labels.Count}. Use a recording from the same electrodes, or choose channels with --emg.");
        }

        note($"{recording.Name}: its EMG labels differ from those of {owner}, so channels are matched by position.");
        return emg;
    }

    public static IReadOnlyList<Signal> Targets(Recording recording, IEnumerable<string> names, string owner) =>
        [.. names.Select(name => Find(recording.Signals, name) ?? throw new InputException(
            $"{recording.Name} has no target '{name}', which {owner} has. Use a recording of the same motions"
            + (recording.WithRole(SignalRole.Target) is [_, ..] own ? $", or rename its own: {Phrases.List(own)}." : ".")))];

    /// <summary>What to multiply by to turn one unit into the other; 1 unless both are voltages.</summary>
    public static double UnitRatio(string from, string to) => Units.VoltsPer(from) / Units.VoltsPer(to) ?? 1;

    private static Signal? Find(IReadOnlyList<Signal> signals, string label) =>
        signals.FirstOrDefault(signal => signal.Label == label)
        ?? signals.FirstOrDefault(signal => signal.Label.Equals(label, StringComparison.OrdinalIgnoreCase));
}
