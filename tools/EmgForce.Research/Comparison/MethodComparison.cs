namespace EmgForce.Research.Comparison;

/// <summary>Puts methods through one protocol.</summary>
internal sealed class MethodComparison(Protocol protocol, MethodOptions options, Action<string> note)
{
    private const int ReminderS = 10;

    private readonly Action<string> _noteOnce = Notes.Once(note);
    private (Split Split, Conditioning Conditioning, TrainingData Data)? _latest;

    public static IEnumerable<string> Names => MethodRegistry.All.Select(method => method.Name);

    public static IEnumerable<string> DefaultNames =>
        MethodRegistry.All.Where(method => method.IsQuick).Select(method => method.Name).Append(Trainer.Auto);

    /// <summary>Runs the quick methods first. Once cancelled, it returns those that have finished.</summary>
    /// <exception cref="InputException">The recordings are of no use to any method.</exception>
    public ComparisonResult Run(IEnumerable<string> names, CancellationToken cancel) =>
        Run([.. names.Distinct().Select(name => MethodRegistry.Find(name)!).OrderBy(method => !method.IsQuick)], cancel);

    internal ComparisonResult Run(IReadOnlyList<IMethod> methods, CancellationToken cancel)
    {
        // A test file that does not match is found now, not after the first fit.
        Split first = protocol.Subjects[0].Splits[0];
        Conditioning conditioning = Prepare(first).Conditioning;
        foreach (Recording test in first.Test)
        {
            conditioning.Apply(test, _noteOnce);
        }

        List<MethodResult> results = [];
        List<MethodFailure> failures = [];
        foreach ((int index, IMethod method) in methods.Index())
        {
            try
            {
                cancel.ThrowIfCancellationRequested();
                note($"Fitting {method.Name} ({index + 1} of {methods.Count})...");
                results.Add(Watch(method, cancel));
                note($"{method.Name}: R² {results[^1].R2:0.000}");
            }
            catch (Exception problem)
            {
                string reason = cancel.IsCancellationRequested ? "Interrupted." : problem.GetBaseException().Message;
                failures.Add(new MethodFailure(method.Name, problem is InputException ? problem.Message : reason));
            }
        }

        return new ComparisonResult(protocol.Description, [.. results.OrderByDescending(result => result.R2)], failures);
    }

    /// <summary>
    /// The board's trainer neither reports its share nor stops half way, so it is timed, and left behind if interrupted.
    /// </summary>
    private MethodResult Watch(IMethod method, CancellationToken cancel)
    {
        Task<MethodResult> work = Task.Run(() => Try(method, cancel), cancel);
        for (int seconds = ReminderS; Task.WaitAny([work], 1000 * ReminderS, cancel) < 0; seconds += ReminderS)
        {
            if (method is BoardMethod)
            {
                note($"{method.Name}: still fitting after {seconds} s");
            }
        }

        return work.GetAwaiter().GetResult();
    }

    private MethodResult Try(IMethod method, CancellationToken cancel)
    {
        int done = 0, splits = protocol.Subjects.Sum(subject => subject.Splits.Count);
        Action<double> progress = ProgressNotes.For(method.Name, note);
        FileResult[] Score(Split split)
        {
            cancel.ThrowIfCancellationRequested();
            (Conditioning conditioning, TrainingData data) = Prepare(split);
            var clock = System.Diagnostics.Stopwatch.StartNew();
            var model =
                new DesktopModel(method.Name, conditioning, method.Fit(data, share => progress((done + share) / splits), cancel));
            double trainingS = clock.Elapsed.TotalSeconds;
            progress((double)++done / splits);
            (int bytes, int channels) = model.Fitted is BoardFitted board
                ? (board.Model.Bytes.Length, board.Model.Description.Channels.Length)
                : (DesktopModelFile.Encode(model).Length, data.Channels);
            return [.. split.Test.Select(test =>
            {
                IReadOnlyList<Trace> traces = model.Estimate(test, _noteOnce);
                return new FileResult(
                    test.Name, trainingS, bytes,
                    traces.ToDictionary(trace => trace.Name, trace => Agreement.Of(trace.Truth, trace.Estimates, channels)),
                    new ReportCase(test, method.Name, traces) { Conditioning = conditioning });
            })];
        }

        return new MethodResult(
            method.Name,
            method is BoardMethod,
            [.. protocol.Subjects.Select(subject => new SubjectResult(subject.Name, [.. subject.Splits.SelectMany(Score)]))]);
    }

    /// <summary>Keeps only the latest, so that memory does not grow with the number of splits.</summary>
    private (Conditioning Conditioning, TrainingData Data) Prepare(Split split)
    {
        if (_latest?.Split != split)
        {
            (Conditioning conditioning, TrainingData data) = ConditioningDesign.Prepare(split.Training, options, _noteOnce);
            _latest = (split, conditioning, data);
        }

        return (_latest!.Value.Conditioning, _latest.Value.Data);
    }
}
