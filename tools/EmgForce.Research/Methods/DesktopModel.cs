namespace EmgForce.Research.Methods;

/// <summary>A fitted method together with the conditioning that it needs, so that it can be given any recording.</summary>
internal sealed class DesktopModel
{
    internal DesktopModel(string kind, Conditioning conditioning, IFitted fitted) =>
        (Kind, Conditioning, Fitted) = (kind, conditioning, fitted);

    /// <summary>The methods that no board can run.</summary>
    public static IEnumerable<string> Kinds =>
        MethodRegistry.All.Where(method => method is not BoardMethod).Select(method => method.Name);

    public string Kind { get; }

    public Conditioning Conditioning { get; }

    internal IFitted Fitted { get; }

    /// <param name="kind">One of <see cref="Kinds"/>.</param>
    /// <param name="recordings">Of one wearer, with the electrodes left in place.</param>
    /// <param name="options">How they are presented.</param>
    /// <param name="note">Hears of progress, and of anything assumed.</param>
    public static DesktopModel Train(string kind, IReadOnlyList<Recording> recordings, MethodOptions options, Action<string> note)
    {
        (Conditioning conditioning, TrainingData data) = ConditioningDesign.Prepare(Repetitions.Apart(recordings), options, note);
        note($"Fitting {kind}...");
        return new DesktopModel(
            kind, conditioning, MethodRegistry.Find(kind)!.Fit(data, ProgressNotes.For(kind, note), CancellationToken.None));
    }

    /// <summary>Per target, the estimates at the ticks on which a board's model is scored.</summary>
    public IReadOnlyList<Trace> Estimate(Recording recording, Action<string> note)
    {
        (Take take, double[] ticksS) = Conditioning.Apply(recording, note);
        double[][] estimates = Fitted.Predict(take.Signals, take.Positions);
        if (!estimates.All(row => row.All(value => Math.Abs(value) <= float.MaxValue)))
        {
            throw new InputException(
                $"The estimates of {Kind} overflow on {recording.Name}. Check its EMG, or choose another method.");
        }

        return [.. Conditioning.Targets.Select((target, dof) => new Trace(
            target.Label, target.Unit, ticksS, [.. take.Targets.Select(row => row[dof])], [.. estimates.Select(row => row[dof])]))];
    }
}
