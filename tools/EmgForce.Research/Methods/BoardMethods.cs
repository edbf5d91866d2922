namespace EmgForce.Research.Methods;

/// <summary>The kinds that a board runs, trained as <c>train</c> does it and played through the simulated controller.</summary>
internal sealed class BoardMethods : IMethodFamily
{
    public IEnumerable<IMethod> Members => Trainer.Kinds.Prepend(Trainer.Auto).Select(kind => new BoardMethod(kind));
}

/// <summary>It learns from the takes' whole recordings, whatever their positions, and cannot stop half way.</summary>
internal sealed class BoardMethod(string kind) : IMethod
{
    public string Name => kind;

    public bool IsQuick => kind is "loglinear" or "ridge" or "mlp";

    public IFitted Fit(TrainingData data, Action<double> progress, CancellationToken cancel) => new BoardFitted(
        Trainer.Train([.. data.Takes.Select(take => take.Signals.Source!)], data.Options with { Kind = kind }, data.Note).Model);

    public IFitted Read(BinaryReader reader) => new BoardFitted(new TrainedModel(reader.ReadArray<byte>()));
}

internal sealed record BoardFitted(TrainedModel Model) : IFitted
{
    public double[][] Predict(SignalSet signals, int[] positions)
    {
        Recording recording = signals.Source!;
        var playback = Playback.Run(Model, recording, _ => { });
        var clock = new Resampler(Matching.Emg(recording)[0].RateHz, signals.RateHz);
        return [.. positions.Select(position => playback.DecisionAt(clock.NewestInputSeconds(position)))
            .Select(decision =>
                playback.Targets.Select((_, dof) => decision < 0 ? 0 : playback.Estimate(decision, dof)).ToArray())];
    }

    public void Write(BinaryWriter writer) => writer.WriteArray(Model.Bytes);
}
