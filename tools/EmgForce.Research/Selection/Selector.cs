namespace EmgForce.Research.Selection;

internal sealed record SelectOptions(string Method)
{
    /// <summary>By default 8 channels, or half of fewer than 16; or as many as give a search its least error.</summary>
    public int? Count { get; init; }

    /// <summary>Whether a method that chooses features is to choose channels.</summary>
    public bool OfChannels { get; init; }

    public MethodOptions Signals { get; init; } = new();
}

internal sealed record Choice(string Name, double Score);

/// <param name="Selection">What to save.</param>
/// <param name="Measure">What the scores are.</param>
/// <param name="Choices">In the order in which they were taken.</param>
internal sealed record SelectionResult(SelectionFile Selection, string Measure, Choice[] Choices);

/// <summary>Chooses channels or features from training recordings.</summary>
internal static class Selector
{
    public const string ErrorSoFar = "error so far";

    private const int MostSearched = 32;
    private const int UsualChannels = 8;

    /// <summary>A table of every feature is made for at most this many.</summary>
    private const int MostTabled = 16;

    public static IReadOnlyList<string> Methods { get; } = ["pcr", "pca-time", "pca-freq", "validation", .. TableSearch.Methods];

    /// <summary>The models that selected features apply to.</summary>
    public static IEnumerable<string> FeatureModels => MethodRegistry.All.OfType<IFeatureMethod>().Select(method => method.Name);

    public static SelectionResult Select(IReadOnlyList<Recording> recordings, SelectOptions options, Action<string> note)
    {
        recordings = Repetitions.Apart(recordings);
        string[] labels = [.. Matching.Emg(recordings[0]).Select(signal => signal.Label)];
        bool tabled = TableSearch.Methods.Contains(options.Method);
        if (tabled && !options.OfChannels)
        {
            return Features(recordings, labels.Length, options, note);
        }

        if (options.Signals.SingleDifferential)
        {
            throw new InputException("A selection names recorded electrodes, not their differences. Leave out --montage.");
        }

        CheckCount(options.Count, labels.Length, $"{recordings[0].Name} has {Phrases.Count(labels.Length, "EMG channel")}");
        if (tabled || options.Method == "validation")
        {
            CheckCount(options.Count, MostSearched, $"{options.Method} chooses at most {MostSearched} channels");
        }

        int count = options.Count ?? Math.Min(UsualChannels, (labels.Length + 1) / 2);
        TrainingData data = Prepare(recordings, options.Signals, note);
        (string measure, SearchStep[] steps) = options.Method switch
        {
            "pcr" => ("PCR", BestOfEachMuscle(data, ChannelScores.Pcr, count)),
            "pca-time" => ("loading", BestOfEachMuscle(data, ChannelScores.PcaInTime, count)),
            "pca-freq" => ("loading", BestOfEachMuscle(data, ChannelScores.PcaInFrequency, count)),
            "validation" => (ErrorSoFar, Validated(recordings, count, ChannelSearch.Best)),
            _ => (ErrorSoFar,
                new TableSearch(data, WindowFeature.Kolodko, byChannel: true).Run(options.Method, options.Count, MostSearched)),
        };
        Choice[] choices = [.. steps.Select(step => new Choice(labels[step.Candidate], step.Score))];
        return new(new SelectionFile(SelectionFile.CurrentVersion, options.Method, Names(choices), null), measure, choices);
    }

    /// <summary>The labels of the best channels, each the best to add to those before it.</summary>
    internal static string[] RankChannels(IReadOnlyList<Recording> recordings, int count) =>
        [.. Validated(recordings, count, ChannelSearch.Rank).Select(step => Matching.Emg(recordings[0])[step.Candidate].Label)];

    private static SelectionResult Features(IReadOnlyList<Recording> recordings, int channels, SelectOptions options, Action<string> note)
    {
        WindowFeature[] all = WindowFeature.All;
        CheckCount(options.Count, all.Length, $"There are {all.Length} features");
        MethodOptions signals = options.Signals;
        if (channels > MostTabled && signals.SingleDifferential)
        {
            throw new InputException($"With a montage, features are judged on at most {MostTabled} electrodes. Choose them with --emg.");
        }

        if (channels > MostTabled)
        {
            note($"Judging the features on the best {MostTabled} of {channels} channels.");
            SelectionFile best = Select(recordings, new("validation") { Count = MostTabled, Signals = signals }, note).Selection;
            (recordings, signals, note) = ([.. recordings.Select(best.Apply)], signals with { Muscles = [] }, _ => { });
        }

        SearchStep[] steps =
            new TableSearch(Prepare(recordings, signals, note), all, byChannel: false).Run(options.Method, options.Count, all.Length);
        Choice[] choices = [.. steps.Select(step => new Choice(all[step.Candidate].Name, step.Score))];
        return new(new SelectionFile(SelectionFile.CurrentVersion, options.Method, null, Names(choices)), ErrorSoFar, choices);
    }

    private static TrainingData Prepare(IReadOnlyList<Recording> recordings, MethodOptions options, Action<string> note)
    {
        ChannelChoice.CheckLimit(recordings[0]);
        return ConditioningDesign.Prepare(recordings, options, note).Data;
    }

    private static void CheckCount(int? count, int most, string reason)
    {
        if (count < 1 || count > most)
        {
            throw new InputException($"{reason}, so --count {count} cannot be met. Ask for 1 to {most}.");
        }
    }

    private static string[] Names(Choice[] choices) => Array.ConvertAll(choices, choice => choice.Name);

    /// <summary>Every muscle's best channel, then every muscle's second, and so on. With no muscles named, all are one.</summary>
    private static SearchStep[] BestOfEachMuscle(TrainingData data, Func<TrainingData, int[], double[]> score, int count)
    {
        int[][] named = data.Takes[0].Signals.Muscles;
        int[][] muscles = named.Length < data.Channels ? named : [[.. Enumerable.Range(0, data.Channels)]];
        return
        [
            .. muscles.SelectMany(muscle =>
                    muscle.Zip(score(data, muscle), (channel, own) => new SearchStep(channel, own))
                        .OrderByDescending(step => step.Score).Index())
                .OrderBy(ranked => (ranked.Item.Score == 0, ranked.Index)).Take(count).Select(ranked => ranked.Item),
        ];
    }

    private static SearchStep[] Validated(IReadOnlyList<Recording> recordings, int count, Func<ValidationError, int, int[]> search)
    {
        ChannelChoice.CheckLimit(recordings[0]);
        (IReadOnlyList<Signal>[] emg, IReadOnlyList<Signal>[] targets) = TrainingSet.MatchedSignals(recordings, _ => { });
        Envelopes[] files = Envelopes.Of(emg, targets, [.. recordings.Select(recording => TrainingSet.BadStretches(recording, _ => { }))]);
        ValidationError error = ChannelChoice.Judge(recordings[0], files);
        return ForwardSearch.Along(search(error, count), error.Of, count);
    }
}
