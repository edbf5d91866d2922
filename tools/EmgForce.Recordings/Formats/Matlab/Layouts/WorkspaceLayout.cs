namespace EmgForce.Recordings.Formats.Matlab.Layouts;

/// <summary>Any saved variables. A workspace is full of leftovers, so where names tell, only the named signals are used.</summary>
internal sealed class WorkspaceLayout
{
    // Shorter arrays of another length than the EMG are settings and results.
    private const int FewestSamples = 32;
    private const int MostNeighbours = 256;

    private readonly List<Series> _series;
    private readonly Series _main;
    private readonly Variable? _trial;
    private readonly RecordingBuilder _builder;

    private WorkspaceLayout(List<Variable> variables, RecordingBuilder builder)
    {
        _builder = builder;
        ILookup<Variable?, Variable> texts = variables
            .Where(variable => variable.Parent?.Value is not MatList
                && variable.Value is MatText or MatList { Items: [MatText, ..] and { Count: <= Limits.Signals } })
            .ToLookup(variable => variable.Parent);
        int longest = variables.Max(variable => (variable.Value as MatNumbers)?.Length) ?? 0;
        Series[] all = [.. variables
            .Where(variable => variable.Value is MatNumbers { Length: > 1 } numbers && numbers.Length >= Math.Min(longest, FewestSamples))
            .Take(4 * Limits.Signals).Select(variable => new Series(variable, texts[variable.Parent].Take(MostNeighbours)))];
        _main = ChooseMain(all) ?? throw NothingToRead(variables, builder.Path);
        Limits.CheckSignals(builder.Path, _main.Vectors.Length);
        _trial = _main.Variable.Lineage.FirstOrDefault(level => level.Parent?.Value is MatList
            && all.Where(one => one.Role != SignalRole.Time && one.Variable.IsWithin(level)).Sum(one => one.Vectors.Length) > 1);

        int room = Limits.Signals;
        HashSet<Series> kept = [.. all.OrderBy(one => (one != _main, InOtherTrial(one), one.Role is null))
            .Where(one => one.Vectors.Length <= room && (room -= one.Vectors.Length) >= 0)];
        _series = [.. all.Where(kept.Contains)];
        builder.NoteAll($"Left out, beyond the limit of {Limits.Signals} signals", all.Except(kept).Select(one => one.Variable.Path));
    }

    public static void Read(List<Variable> variables, RecordingBuilder builder, ReadOptions options)
    {
        var layout = new WorkspaceLayout(variables, builder);
        var clues = new RateClues(variables, layout._series, options.TimeUnit);
        FoundRate? stated = options.RateHz is null ? clues.OfMain(layout._main, builder) : null;
        builder.Start = stated?.Start;
        layout.AddSignals(layout.Rates(clues, options.RateHz ?? stated!.Hz), options);
    }

    /// <summary>The raw EMG; failing such a name, the largest array.</summary>
    private static Series? ChooseMain(Series[] all)
    {
        int longest = all.Max(one => one.Role == SignalRole.Emg ? one.Length : (int?)null) ?? 0;
        return all.Where(one => one.Role == SignalRole.Emg)
            .OrderBy(one => (one.IsDerived, one.Length < longest / 10, one.Variable.Name.Length > "emg".Length)).FirstOrDefault()
            ?? all.OrderBy(one => (one.Role is not null, one.Role == SignalRole.Time, -(long)one.Length * one.Vectors.Length))
                .FirstOrDefault();
    }

    private static InputException NothingToRead(List<Variable> variables, string path) =>
        new(Phrases.List(Variable.Skipped(variables)) is { Length: > 0 } skipped
            ? $"{path} holds no plain array of numbers, only {skipped}. Save the signals as matrices, as table2array gives them."
            : $"{path} holds no array of numbers. Save the signals as a matrix with a column for each.");

    private bool InOtherTrial(Series series) =>
        _trial is not null && series.Variable.IsWithin(_trial.Parent) && !series.Variable.IsWithin(_trial);

    /// <summary>Of each series that has a known one.</summary>
    private Dictionary<Series, double> Rates(RateClues clues, double mainHz)
    {
        Series[] likeMain = [.. _series.Where(one => one.Variable.Name == _main.Variable.Name && one.Role == _main.Role)];
        Dictionary<Series, double> rates = new() { [_main] = mainHz };
        List<string> told = [];
        foreach (Series series in _series.Where(one => one != _main))
        {
            if (series.Length != _main.Length && clues.OwnOf(series, _main) is FoundRate own)
            {
                rates[series] = own.Hz;
                told.Add($"{series.Variable.Path} at {own.Hz:G8} Hz by '{own.Source.Path}'");
            }
            else if (likeMain.Any(series.IsAsLongAs))
            {
                rates[series] = mainHz;
            }
        }

        _builder.NoteAll("With rates of their own", told);
        return rates;
    }

    private void AddSignals(Dictionary<Series, double> rates, ReadOptions options)
    {
        double seconds = _main.Length / rates[_main];
        Series[] usable = [.. _series.Where(one => rates.ContainsKey(one) && !InOtherTrial(one))];
        Series[] targets = [.. usable.Where(one => one.Role == SignalRole.Target)];
        targets = [.. targets.Where(one => !targets.Any(other => IsVersionOf(one, other)))];
        bool guessesEmg = _main is { Role: null, Labels: null } && targets.Length > 0;
        SignalRole? RoleOf(Series series) => series.Role switch
        {
            SignalRole.Time => SignalRole.Time,
            _ when !usable.Contains(series) => SignalRole.Other,
            SignalRole.Emg => IsRawEmg(series) && rates[series] == rates[_main] ? SignalRole.Emg : SignalRole.Other,
            SignalRole.Target => targets.Contains(series) ? SignalRole.Target : SignalRole.Other,
            null when guessesEmg && Stem(series) == Stem(_main) && rates[series] == rates[_main] => SignalRole.Emg,
            null when targets.Length > 0 && series.Labels is null => SignalRole.Other,
            _ => series.Role,
        };

        foreach (Series series in _series)
        {
            Add(series, RoleOf(series), rates.GetValueOrDefault(series, series.Length / seconds));
        }

        IEnumerable<string> Paths(Func<Series, bool> which) => _series.Where(which).Select(one => one.Variable.Path);
        _builder.NoteAll(
            "Of another length and no stated rate, so unused, and taken to span the same time if chosen",
            Paths(one => !rates.ContainsKey(one)));
        if (options.Emg.Count == 0 && (guessesEmg || _series.Exists(one => one.Role == SignalRole.Emg && RoleOf(one) != SignalRole.Emg)))
        {
            _builder.NoteAll("Taken as EMG", Paths(one => RoleOf(one) == SignalRole.Emg), "Use --emg to choose others.");
        }

        if (options.Target.Count == 0 && _series.Exists(one => RoleOf(one) == SignalRole.Other))
        {
            _builder.NoteAll("Taken as targets", Paths(targets.Contains), "Use --target to choose others.");
        }
    }

    private void Add(Series series, SignalRole? role, double rateHz)
    {
        for (int vector = 0; vector < series.Vectors.Length; vector++)
        {
            string? own = series.Labels?[vector] is { Length: > 0 } text ? text : null;
            string label = own ?? RecordingBuilder.Label(series.Variable.Path, vector, series.Vectors.Length);
            string unit = series.Units?[Math.Min(vector, series.Units.Length - 1)] ?? "";
            SignalRole? ownRole = vector == 0 && series.Clock is not null ? SignalRole.Time : role;
            _builder.Add(label, ownRole, rateHz, series.Vectors[vector].Samples, unit);
        }
    }

    private bool IsRawEmg(Series series) => series.IsDerived == _main.IsDerived && !IsVersionOf(series, _main);

    /// <summary>As force_volts is of force; emg10 is no version of emg1.</summary>
    private static bool IsVersionOf(Series series, Series other) => series.Variable.Parent == other.Variable.Parent
        && Stem(series) != Stem(other) && series.Variable.Name.StartsWith(other.Variable.Name, StringComparison.OrdinalIgnoreCase);

    private static string Stem(Series series) => string.Concat(series.Variable.Name.Where(char.IsLetter)).ToLowerInvariant();
}
