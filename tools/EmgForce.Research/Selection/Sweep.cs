namespace EmgForce.Research.Selection;

internal enum SweepAxis
{
    Window,
    Channels,
    Features,
}

/// <param name="Setting">Milliseconds, a number of channels or the name of a feature set.</param>
/// <param name="Uses">The channels or the features, where those vary.</param>
/// <param name="R2">The mean over the targets that vary.</param>
/// <param name="Targets">Each one's score.</param>
internal sealed record SweepPoint(string Setting, string[]? Uses, double? R2, IReadOnlyList<TargetScore> Targets);

internal sealed record SweepResult(SweepAxis Over, string Model, string HeldOut, IReadOnlyList<SweepPoint> Points)
{
    public string Heading() => Over switch { SweepAxis.Window => "Window (ms)", SweepAxis.Channels => "Channels", _ => "Feature set" };

    /// <summary>The targets that every setting estimates worse than their own mean would.</summary>
    public IEnumerable<string> Unexplained() =>
        Points[0].Targets.Where((_, dof) => Points.All(point => point.Targets[dof].R2 < 0)).Select(target => target.Name);
}

/// <summary>Fits one model at each value of a setting, and scores them all on the same held-out data.</summary>
internal sealed class Sweep
{
    public const string DefaultModel = "trees-published";

    private const double GapS = 0.5;
    private static readonly int[] WindowsMs = [50, 100, 150, 200, 300, 400, 500];
    private static readonly int[] Counts = [1, 2, 3, 4, 6, 8, 12, 16];

    private readonly Recording[] _training;
    private readonly Recording _test;
    private readonly double _fromS;
    private readonly IMethod _method;
    private readonly MethodOptions _options;
    private readonly Action<string> _progress;
    private readonly Action<string> _note;

    /// <summary>With no training files, it holds out the test file's last repetitions, or else its last quarter.</summary>
    public Sweep(Recording[] training, Recording test, string model, MethodOptions options, Action<string> note)
    {
        _method = MethodRegistry.All.Single(method => method.Name == model);
        (_progress, _note) = (note, Notes.Once(note));
        (_options, _test, _training) = (options, test, training);
        if (_training.Length == 0 && (Recording[])[.. Repetitions.Apart([test])] is [_, _, ..] parts)
        {
            (_training, _test) = (parts[..^1], parts[^1]);
        }
        else if (_training.Length == 0)
        {
            double cutS = 0.75 * Matching.Emg(_test)[0].Seconds;
            Signal Cut(Signal signal) => signal with { Samples = [.. signal.Samples.Take((int)(cutS * signal.RateHz))] };
            (_training, _fromS) = ([_test with { Signals = [.. _test.Signals.Select(Cut)] }], cutS + GapS);
        }
    }

    public SweepResult Run(SweepAxis over) => new(
        over, _method.Name, _fromS > 0 ? $"the last quarter of {_test.Name}" : _test.Name,
        [.. over == SweepAxis.Channels ? OverChannels() : OverInputs(over)]);

    private IEnumerable<SweepPoint> OverChannels()
    {
        if (_options.SingleDifferential || _options.Muscles.Count > 0)
        {
            throw new InputException("A sweep over channels takes single electrodes from any muscle. Leave out --muscles and --montage.");
        }

        int channels = Matching.Emg(_training[0]).Count;
        int[] counts =
            [.. Counts.Where(count => count < channels).Append(channels).Where(count => _method is not BoardMethod || count <= Counts[^1])];
        string[] ranking = Selector.RankChannels(_training, Math.Min(channels, Counts[^1]));
        foreach (int count in counts)
        {
            var chosen = SelectionFile.OfChannels(count <= ranking.Length ? ranking[..count] : null);
            (Conditioning conditioning, TrainingData data) =
                ConditioningDesign.Prepare([.. _training.Select(chosen.Apply)], _options, _note);
            yield return Point($"{count}", chosen.Channels, conditioning, data, HeldOut(conditioning));
        }
    }

    private List<SweepPoint> OverInputs(SweepAxis over)
    {
        var unmoved = new InputException(
            $"The {(over == SweepAxis.Window ? "window" : "feature set")} makes no difference to {_method.Name}. "
            + $"Choose a desktop model that works on window features, such as {DefaultModel}.");
        if (_method is BoardMethod || (over == SweepAxis.Features && _method is not IFeatureMethod))
        {
            throw unmoved;
        }

        (Conditioning conditioning, TrainingData data) = ConditioningDesign.Prepare(_training, _options, _note);
        Take heldOut = HeldOut(conditioning);
        IEnumerable<(string Name, WindowFeature[] Features)> sets =
            [("rms", WindowFeature.Named("rms")), ("rms+wl", WindowFeature.Named("rms", "wl")), .. WindowFeature.Sets];
        IEnumerable<(string Setting, string[]? Uses, TrainingData Data)> trials = over == SweepAxis.Window
            ? WindowsMs.Select(ms => ($"{ms}", (string[]?)null, data with { WindowS = ms / 1000.0 }))
            : from set in sets
              let names = Array.ConvertAll(set.Features, feature => feature.Name)
              select (set.Name, (string[]?)names, data with { Features = names });
        List<SweepPoint> points = [];
        foreach ((string setting, string[]? uses, TrainingData varied) in trials)
        {
            points.Add(Point(setting, uses, conditioning, varied, heldOut));
            if (_method is not IFeatureMethod && points is [var first, var second] && first.Targets.SequenceEqual(second.Targets))
            {
                throw unmoved;
            }
        }

        return points;
    }

    private Take HeldOut(Conditioning conditioning)
    {
        (Take take, double[] ticksS) = conditioning.Apply(_test, _note);
        take = take.Slice(ticksS.Count(tick => tick < _fromS)..);
        return take.Targets.Any(row => !row.SequenceEqual(take.Targets[0])) ? take : throw new InputException(
            $"No target varies in what is held out of {_test.Name}, so nothing can be scored. Name a recording with efforts with --test.");
    }

    private SweepPoint Point(string setting, string[]? uses, Conditioning conditioning, TrainingData data, Take heldOut)
    {
        _progress($"Fitting {_method.Name} at the setting {setting}...");
        double[][] estimates = _method.Fit(data, _ => { }, CancellationToken.None).Predict(heldOut.Signals, heldOut.Positions);
        var score = new Score([.. conditioning.Targets.Select((target, dof) =>
            TargetScore.Of(target.Label, [.. heldOut.Targets.Select(row => row[dof])], [.. estimates.Select(row => row[dof])]))]);
        return new SweepPoint(setting, uses, score.R2, score.Targets);
    }
}
