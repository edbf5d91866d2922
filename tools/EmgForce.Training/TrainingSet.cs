using EmgForce.Control;
using EmgForce.Devices.Ads1299;
using EmgForce.Training.Cues;

namespace EmgForce.Training;

/// <summary>One training file: its EMG as a board would sample it, and its targets.</summary>
internal sealed record TrainingFile(
    string Name, BoardSignal Emg, IReadOnlyList<Signal> Targets, MotionSignals? Motion, Annotation[] BadStretches);

/// <summary>Recordings that have been checked to agree with each other, and to hold something to learn.</summary>
internal sealed record TrainingSet(IReadOnlyList<TrainingFile> Files, ChannelDescription[] Channels, SourceDescription Source)
{
    /// <summary>How long the filters ring after a stretch that is marked as bad.</summary>
    public const double AftermathS = 0.1;

    private const double LeastFileS = 1;
    private const double LeastTotalS = 5;
    private const int MostFileNames = 32;

    /// <summary>The chip of the board that made all the files, if one did.</summary>
    public ChipKind Amplifier { get; private init; }

    /// <summary>Recordings in which nothing is to move.</summary>
    public IReadOnlyList<BoardSignal> Still { get; private init; } = [];

    /// <summary>Null where nothing says how the channels lie.</summary>
    public ElectrodeLayout? Layout { get; init; }

    /// <summary>How many IMU values all the files have.</summary>
    public int ImuValues => Files.Min(file => file.Motion?.Count ?? 0);

    public static TrainingSet From(
        IReadOnlyList<Recording> recordings, Action<string> note, FrontEndSetup? board = null, DataOptions? options = null)
    {
        options ??= new DataOptions();
        int inputs = board?.Channels ?? SignalPlan.MaxChannels, mostChannels = Math.Min(inputs, options.Channels ?? inputs);
        if (options.Channels > inputs)
        {
            note($"The board has only {inputs} inputs, so the model cannot use {options.Channels} channels.");
        }

        Recording first = recordings[0];
        string[] labels = [.. Matching.Emg(first).Select(signal => signal.Label)];
        (IReadOnlyList<Signal>[] emg, IReadOnlyList<Signal>[] targets) = MatchedSignals(recordings, note);
        Annotation[][] bad = [.. recordings.Select(recording => BadStretches(recording, note))];
        TargetKind kind = options.Targets ?? TargetKinds.Of(recordings, targets);
        int[] wired = [.. Enumerable.Range(0, labels.Length)];
        if (labels.Length > mostChannels)
        {
            wired = ChannelChoice.Make(first, labels, mostChannels, options.KeepWiring, () => Envelopes.Of(emg, targets, bad), note);
            emg = [.. emg.Select(signals => wired.Select(channel => signals[channel]).ToArray())];
        }

        CheckChannels(emg, first.Name, note);
        int? lagMs = kind == TargetKind.Cue ? ReactionLag.EstimateMs(Envelopes.Of(emg, targets, bad)) : null;
        bool removeLag = options.RemoveLag && lagMs > 0;
        if (removeLag)
        {
            targets = [.. targets.Select(cues => cues.Select(cue => ReactionLag.Delay(cue, lagMs!.Value)).ToArray())];
        }
        else if (options.RemoveLag)
        {
            note(kind == TargetKind.Cue ? "There is no reaction lag to remove."
                : "Measured force is never shifted, so --remove-lag does nothing.");
        }

        ChipKind amplifier = recordings.All(recording => recording.Origin?.Chip == first.Origin?.Chip)
            && Enum.TryParse(first.Origin?.Chip, out ChipKind chip) && Enum.IsDefined(chip) ? chip : ChipKind.Unknown;
        (ChannelDescription[] channels, bool rescaled) = AmplifierScale.Choose(emg, amplifier);
        if (rescaled)
        {
            note("The EMG is not in volts at the electrodes, so it is scaled to the chip's range; the model keeps that scale.");
        }

        double recordedHz = emg.Min(signals => signals[0].RateHz);
        int rateHz = Math.Min(BoardSignal.RateFor(recordedHz), board?.RateHz ?? int.MaxValue);
        if (emg.Any(signals => signals[0].RateHz != rateHz))
        {
            note($"The EMG is converted to {rateHz} Hz, a rate that the board offers.");
        }

        string[] names = [.. recordings.Take(MostFileNames).Select(recording => Path.GetFileName(recording.Name))];
        return new TrainingSet(
            [.. recordings.Select((recording, index) => new TrainingFile(
                recording.Name,
                new BoardSignal(emg[index], channels, rateHz),
                targets[index],
                MotionSignals.From(recording, note),
                bad[index]))],
            channels,
            new SourceDescription(names, recordedHz, rescaled, kind, lagMs, removeLag))
        {
            Amplifier = amplifier,
            Layout = LayoutOf(options, board, isWhole: wired.Length == labels.Length, note),
            Still = [.. options.Still.Select(recording => Matching.Emg(recording, labels, first.Name, note))
                .Select(signals => new BoardSignal([.. wired.Select(channel => signals[channel])], channels, rateHz))],
        };
    }

    /// <summary>Per file, the EMG and the varying targets of the first, checked to be long enough.</summary>
    public static (IReadOnlyList<Signal>[] Emg, IReadOnlyList<Signal>[] Targets) MatchedSignals(
        IReadOnlyList<Recording> recordings, Action<string> note)
    {
        Recording first = recordings[0];
        string[] labels = [.. Matching.Emg(first).Select(signal => signal.Label)];
        IReadOnlyList<Signal>[] emg = [.. recordings.Select(recording => Matching.Emg(recording, labels, first.Name, note))];
        IReadOnlyList<Signal>[] targets = VaryingTargets(recordings, note);
        CheckLengths(recordings, [.. emg.Zip(targets, (e, t) => e.Concat(t).Min(signal => signal.Seconds))]);
        return (emg, targets);
    }

    private static ElectrodeLayout? LayoutOf(DataOptions options, FrontEndSetup? board, bool isWhole, Action<string> note)
    {
        string? noRing = board is { SeparateMuscles: true } ? "the board's electrodes are on separate muscles"
            : isWhole ? null : "it uses only some of the channels";
        if (noRing is not null && options.Electrodes != ElectrodeLayout.Separate)
        {
            note($"The model will not find a turned cuff by itself: {noRing}.");
        }

        return noRing is null ? options.Electrodes : ElectrodeLayout.Separate;
    }

    private static IReadOnlyList<Signal>[] VaryingTargets(IReadOnlyList<Recording> recordings, Action<string> note)
    {
        string file = recordings[0].Name;
        string[] names = [.. recordings[0].WithRole(SignalRole.Target).Select(signal => signal.Label)];
        if (names.Length == 0)
        {
            throw new InputException(
                $"{file} has no target to learn. Name the force or cue signals with --target, or join their file as {file}+FILE.");
        }

        IReadOnlyList<Signal>[] all = [.. recordings.Select(recording => Matching.Targets(recording, names, file))];
        bool Varies(int dof) => all.Any(targets => targets[dof].Samples.AsSpan().ContainsAnyExcept(all[0][dof].Samples[0]));
        int[] varying = [.. Enumerable.Range(0, names.Length).Where(Varies)];
        if (varying.Length == 0)
        {
            throw new InputException(
                $"{file}: the target '{names[0]}' is constant, so there is nothing to learn. "
                + "Record efforts as well as rest, or name another with --target.");
        }

        if (varying.Length > Model.MaxDofs)
        {
            throw new InputException(
                $"{file} has {varying.Length} targets and a model has at most {Model.MaxDofs}. Choose some with --target.");
        }

        foreach (string constant in names.Where((_, dof) => !varying.Contains(dof)))
        {
            note($"{file}: the target '{constant}' is constant, so it is left out.");
        }

        return [.. all.Select(targets => (IReadOnlyList<Signal>)[.. varying.Select(dof => targets[dof])])];
    }

    public static Annotation[] BadStretches(Recording recording, Action<string> note)
    {
        // What lasts all through, such as an electrode that was never fitted, is no reason to drop the other channels.
        double seconds = recording.Signals.Max(signal => signal.Seconds);
        Annotation[] bad = [.. recording.Annotations.Where(mark =>
            mark.Text.StartsWith("BAD", StringComparison.OrdinalIgnoreCase) && mark.DurationS < 0.9 * seconds)];
        if (bad.Length > 0)
        {
            note($"{recording.Name}: {bad.Sum(mark => mark.DurationS):0.##} s that are marked as bad are left out.");
        }

        return bad;
    }

    private static void CheckLengths(IReadOnlyList<Recording> recordings, double[] seconds)
    {
        int shortest = Array.IndexOf(seconds, seconds.Min());
        if (seconds[shortest] < LeastFileS || seconds.Sum() < LeastTotalS)
        {
            throw new InputException(
                $"{recordings[shortest].Name} holds only {seconds[shortest]:0.##} s, which is too little data: training needs "
                + $"{LeastFileS} s in each file and {LeastTotalS} s in all. Record a minute or more.");
        }
    }

    public static void CheckChannels(IReadOnlyList<Signal>[] emg, string file, Action<string> note)
    {
        bool IsDead(int channel) => emg.All(signals => !signals[channel].Samples.AsSpan().ContainsAnyExcept(signals[channel].Samples[0]));
        if (Enumerable.Range(0, emg[0].Count).All(IsDead))
        {
            throw new InputException(
                $"{file}: every EMG channel is flat. Check the electrodes and record again, or name the EMG with --emg.");
        }

        for (int channel = 0; channel < emg[0].Count; channel++)
        {
            Signal signal = emg[0][channel];
            if (IsDead(channel))
            {
                note($"{file}: '{signal.Label}' is flat, so the model ignores it. Check that electrode.");
            }
            else if (emg[0].Take(channel).FirstOrDefault(other => other.Samples.AsSpan().SequenceEqual(signal.Samples)) is { } copy)
            {
                note($"{file}: '{signal.Label}' is a duplicate of '{copy.Label}', and adds nothing.");
            }
        }
    }
}
