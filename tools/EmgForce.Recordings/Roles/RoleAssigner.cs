namespace EmgForce.Recordings.Roles;

/// <summary>Decides what each signal is, the same way for every format. The user's word beats every clue.</summary>
/// <remarks>
/// Where no label says EMG, the guesses are, in order: signals in volts, or named like ch1 or as the model's channels are;
/// signals with no unit that cross their mean over 30 times a second, beside a force or an angle; and all that the given
/// targets leave.
/// </remarks>
internal sealed class RoleAssigner
{
    private readonly Signal[] _signals;
    private readonly List<string> _notes;

    // Signals of which nothing is known yet. They end as EMG, as targets or unused.
    private readonly List<int> _open = [];

    private RoleAssigner(Recording recording)
    {
        _signals = [.. recording.Signals];
        _notes = [.. recording.Notes];
    }

    public static Recording Assign(Recording recording, ReadOptions options)
    {
        var assigner = new RoleAssigner(recording);
        assigner.FollowClues();
        DistinctLabels.Apply(assigner._signals, assigner._notes);
        assigner.FollowValues();
        List<int> guessed = assigner.HasEmg ? [] : assigner.GuessEmg(options.LikelyEmg);
        if (options.Emg.Count + options.Imu.Count + options.Target.Count > 0)
        {
            assigner.FollowOptions(recording.Name, options);
        }

        assigner.SettleTheRest(options, guessed);
        return recording with { Signals = assigner._signals, Notes = assigner._notes };
    }

    private bool HasEmg => Array.Exists(_signals, signal => signal.Role == SignalRole.Emg);

    private void FollowClues()
    {
        for (int index = 0; index < _signals.Length; index++)
        {
            Signal signal = _signals[index];
            (string label, SignalRole? role) = RoleTag.Split(signal.Label);
            role ??= signal.Role == SignalRole.Other ? Infer(signal) : signal.Role;
            _signals[index] = signal with { Label = label, Role = role ?? SignalRole.Other };
            if (role is null)
            {
                _open.Add(index);
            }
        }
    }

    private static SignalRole? Infer(Signal signal) => new LabelClues(signal.Label) switch
    {
        { NamesTime: true } => SignalRole.Time,
        { NamesEmg: false } when signal is { Samples: [], Fault: null } => SignalRole.Other,
        { NamesImu: true } => SignalRole.Imu,
        { NamesBookkeeping: true } => SignalRole.Other,
        { NamesEmg: true } => SignalRole.Emg,
        { NamesCounter: true, NamesMeasurement: false } => SignalRole.Counter,
        _ when Units.SecondsPer(signal.Unit) is not null => SignalRole.Time,
        _ when signal.Label.Length == 0 && signal.Unit.Length == 0 => ValueClues.Role(signal.Samples) ?? SignalRole.Other,
        _ => null,
    };

    private void FollowValues()
    {
        List<Signal> clocks = [];
        foreach (int index in _open.FindAll(index => !new LabelClues(_signals[index].Label).NamesMeasurement))
        {
            if (ValueClues.Role(_signals[index].Samples) is SignalRole role)
            {
                Set(index, role);
                clocks.Add(_signals[index]);
            }
        }

        if (clocks.Count > 0)
        {
            _notes.Add($"By their values, taken as clocks or counters: {Phrases.List(clocks)}.");
        }
    }

    private List<int> GuessEmg(IReadOnlyList<string> likelyLabels)
    {
        List<int> unnamed = _open.FindAll(index => !new LabelClues(_signals[index].Label).NamesMeasurement);
        List<int> likely = unnamed.FindAll(index => _signals[index] is var signal
            && (new LabelClues(signal.Label).NamesChannel || Units.VoltsPer(signal.Unit) is not null
                || likelyLabels.Contains(signal.Label, StringComparer.OrdinalIgnoreCase)));

        // Beside a force, columns that are named after muscles give themselves away by their values.
        if (likely.Count == 0 && unnamed.Count < _open.Count)
        {
            likely = unnamed.FindAll(index => _signals[index].Unit.Length == 0 && ValueClues.SwingsLikeEmg(_signals[index]));
        }

        likely.ForEach(index => Set(index, SignalRole.Emg));
        return likely;
    }

    private void FollowOptions(string path, ReadOptions options)
    {
        var selector = new SignalSelector(path, [.. _signals]);
        Dictionary<int, string> claims = [];
        Follow("--emg", options.Emg, SignalRole.Emg);
        Follow("--imu", options.Imu, SignalRole.Imu);
        Follow("--target", options.Target, SignalRole.Target);

        void Follow(string option, IReadOnlyList<string> items, SignalRole role)
        {
            HashSet<int> chosen = [.. items.SelectMany(item => selector.Select(option, item))];
            for (int index = 0; index < _signals.Length && chosen.Count > 0; index++)
            {
                if (chosen.Contains(index))
                {
                    if (!claims.TryAdd(index, option))
                    {
                        throw new InputException($"In {path}, both {claims[index]} and {option} choose "
                            + $"'{_signals[index].Label}'. Give it one role.");
                    }

                    Set(index, role);
                }
                else if (_signals[index].Role == role)
                {
                    Set(index, SignalRole.Other);
                }
            }
        }
    }

    private void SettleTheRest(ReadOptions options, List<int> guessedEmg)
    {
        if (!HasEmg && options.Target.Count > 0)
        {
            guessedEmg = SetAllOpen(SignalRole.Emg);
        }

        if (!HasEmg)
        {
            _notes.Add("No signal looks like EMG. Choose them with --emg.");
            return;
        }

        if (guessedEmg.Count > 0 && options.Emg.Count == 0)
        {
            NoteGuess(guessedEmg, SignalRole.Emg, "EMG", "--emg");
        }

        // Beside signals labelled as EMG, the rest being targets is the rule rather than a guess.
        List<int> targets = options.Target.Count == 0 ? SetAllOpen(SignalRole.Target) : [];
        if (targets.Count > 0 && (guessedEmg.Count > 0 || options.Emg.Count > 0))
        {
            NoteGuess(targets, SignalRole.Target, "targets", "--target");
        }
    }

    private List<int> SetAllOpen(SignalRole role)
    {
        List<int> settled = [.. _open];
        settled.ForEach(index => Set(index, role));
        return settled;
    }

    private void Set(int index, SignalRole role)
    {
        _signals[index] = _signals[index] with { Role = role };
        _open.Remove(index);
    }

    private void NoteGuess(List<int> indices, SignalRole role, string noun, string option)
    {
        string labels = Phrases.List(indices.Select(i => _signals[i]).Where(signal => signal.Role == role));
        _notes.Add($"Taken as {noun}: {labels}. Use {option} to choose others.");
    }
}
