using EmgForce.Recordings.Roles;

namespace EmgForce.Research.Methods;

/// <summary>From training recordings to what a method learns from.</summary>
internal static class ConditioningDesign
{
    private const double FastestKeptHz = 2500;
    private const double ReducedHz = 2000;
    public const int FewestPositions = 40;

    public static (Conditioning Conditioning, TrainingData Data) Prepare(
        IReadOnlyList<Recording> recordings, MethodOptions options, Action<string> note)
    {
        Conditioning unscaled = Plan(recordings, options, note);
        Take[] takes =
            [.. recordings.Select(recording => UsefulPart(unscaled, recording, note)).Where(take => take.Positions.Length > 0)];
        if (takes.Sum(take => take.Positions.Length) < FewestPositions)
        {
            throw new InputException(
                $"{recordings[0].Name} is marked as bad nearly throughout. Check the electrodes and record again.");
        }

        float[][] rows = [.. takes.SelectMany(take => take.Signals.Emg)];
        double power = rows.Sum(row => row.Sum(value => (double)value * value)) / rows.Sum(row => (double)row.Length);
        double gain = power > 0 ? 1 / Math.Sqrt(power) : 1;
        Array.ForEach(rows, row => TensorPrimitives.Multiply(row, (float)gain, row));
        return (
            unscaled with { Gain = gain },
            new TrainingData(takes) { WindowS = options.WindowS, Features = options.Features, Options = options.Training, Note = note });
    }

    public static double RateFor(double recordedHz) => recordedHz > FastestKeptHz ? ReducedHz : recordedHz;

    public static IEnumerable<Signal> Angles(Recording recording) => recording.WithRole(SignalRole.Other)
        .Where(signal => signal.Samples.Length > 0 && signal.Label.Contains("angle", StringComparison.OrdinalIgnoreCase));

    public static Conditioning Plan(IReadOnlyList<Recording> recordings, MethodOptions options, Action<string> note)
    {
        Recording first = recordings[0];
        (IReadOnlyList<Signal>[] emg, IReadOnlyList<Signal>[] targets) = TrainingSet.MatchedSignals(recordings, note);
        TrainingSet.CheckChannels(emg, first.Name, note);
        double rateHz = RateFor(emg.Min(signals => signals[0].RateHz));
        ChannelDescription[] scales = AmplifierScale.Choose(emg).Channels;
        var mains = Mains.Detect(
            [.. emg.Select(signals => new BoardSignal(signals, scales, (int)Math.Round(rateHz)))], options.Training.MainsHz);
        return new Conditioning(
            [.. emg[0].Select(signal => new SignalName(signal.Label, signal.Unit))],
            [.. targets[0].Select(signal => new SignalName(signal.Label, signal.Unit))],
            rateHz,
            [mains.Hz, .. mains.HarmonicsHz],
            Muscles(first, options),
            options.SingleDifferential,
            recordings.Min(recording => MotionSignals.From(recording, note)?.Count ?? 0),
            Angles(first).Select(angle => angle.Label)
                .FirstOrDefault(label => recordings.All(recording => Angles(recording).Any(angle => angle.Label == label))),
            Gain: 1);
    }

    private static int[][] Muscles(Recording recording, MethodOptions options)
    {
        IReadOnlyList<Signal> emg = Matching.Emg(recording);
        int[] all = [.. Enumerable.Range(0, emg.Count)];
        var selector = new SignalSelector(recording.Name, emg);
        int[][] named = [.. options.Muscles.Select(list => selector.Select("--muscles", list).ToArray())];
        int[] used = [.. named.SelectMany(muscle => muscle)];
        if (used.CountBy(channel => channel).FirstOrDefault(count => count.Value > 1) is { Value: > 1 } twice)
        {
            throw new InputException($"--muscles names '{emg[twice.Key].Label}' twice. Put each electrode on one muscle.");
        }

        int[][] muscles = options.SingleDifferential && named.Length == 0
            ? [all] : [.. named, .. all.Except(used).Select(lone => new[] { lone })];
        return options.SingleDifferential && muscles.FirstOrDefault(muscle => muscle.Length < 2) is [int alone]
            ? throw new InputException(
                $"{recording.Name}: '{emg[alone].Label}' has no neighbour to subtract. "
                + "Group it with --muscles, or leave it out with --emg.")
            : muscles;
    }

    public static Take UsefulPart(Conditioning conditioning, Recording recording, Action<string> note)
    {
        (Take take, double[] ticksS) = conditioning.Apply(recording, note);
        Annotation[] bad = TrainingSet.BadStretches(recording, note);
        int[] rows =
            [.. Enumerable.Range(0, ticksS.Length).Where(row => !bad.Any(mark => mark.Covers(ticksS[row], TrainingSet.AftermathS)))];
        return new Take(take.Signals, [.. rows.Select(row => take.Positions[row])], [.. rows.Select(row => take.Targets[row])]);
    }
}
