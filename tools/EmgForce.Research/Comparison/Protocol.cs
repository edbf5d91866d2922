namespace EmgForce.Research.Comparison;

/// <summary>Recordings to learn from, and others that only the score sees.</summary>
internal sealed record Split(IReadOnlyList<Recording> Training, IReadOnlyList<Recording> Test);

/// <summary>The splits whose scores are averaged into one subject's.</summary>
internal sealed record SubjectSplits(string Name, IReadOnlyList<Split> Splits);

/// <summary>One person's recordings: repetitions, and any that were set aside for testing.</summary>
internal sealed record SubjectFiles(string Name, IReadOnlyList<Recording> Repetitions, IReadOnlyList<Recording> Test);

/// <summary>What is held out. It is always whole stretches, since neighbouring windows overlap.</summary>
internal sealed record Protocol(string Description, IReadOnlyList<SubjectSplits> Subjects)
{
    private const int Parts = 4;
    private const double LeastSplitS = 20;
    private const double PauseS = 0.5;

    /// <summary>Each subject alone: tested on the files set aside, or else on each repetition in turn.</summary>
    public static Protocol Within(IReadOnlyList<SubjectFiles> subjects)
    {
        static string HeldOut(SubjectFiles subject) =>
            subject.Test.Count > 0 ? string.Join(", ", subject.Test.Select(test => Path.GetFileName(test.Name)))
            : subject.Repetitions.Count > 1 ? "each file in turn"
            : Repetitions.Apart(subject.Repetitions).Count > 1 ? "the file's repetitions in turn"
            : $"each of {Parts} parts of the file in turn, cut at pauses";
        static Split[] Splits(SubjectFiles subject)
        {
            IReadOnlyList<Recording> parts = Repetitions.Apart(subject.Repetitions);
            if (subject.Test.Count > 0)
            {
                return [new Split(parts, subject.Test)];
            }

            parts = parts is [var lone] ? CutAtPauses(lone) : parts;
            return [.. parts.Select((held, index) => new Split([.. parts.Where((_, other) => other != index)], [held]))];
        }

        return new Protocol(
            $"Held out: {string.Join("; or ", subjects.Select(HeldOut).Distinct())}."
                + (subjects.Count > 1 ? $" Each of {subjects.Count} subjects has models of their own." : ""),
            [.. subjects.Select(subject => new SubjectSplits(subject.Name, Splits(subject)))]);
    }

    /// <summary>Each subject is tested, on all their files, with models of all the others.</summary>
    public static Protocol Across(IReadOnlyList<SubjectFiles> subjects)
    {
        static IEnumerable<Recording> All(SubjectFiles subject) => subject.Repetitions.Concat(subject.Test);
        return subjects.Count < 2
            ? throw new InputException("Holding out subjects needs at least two. Name a folder of recordings for each.")
            : new Protocol(
                $"Held out: each of {subjects.Count} subjects in turn.",
                [.. subjects.Select((held, index) => new SubjectSplits(
                    held.Name, [new Split([.. subjects.Where((_, other) => other != index).SelectMany(All)], [.. All(held)])]))]);
    }

    /// <summary>Parts of about equal length, which share no sample. Each cut is where the EMG is quietest nearby.</summary>
    internal static Recording[] CutAtPauses(Recording recording)
    {
        IReadOnlyList<Signal> emg = Matching.Emg(recording);
        double seconds = emg.Concat(recording.WithRole(SignalRole.Target)).Min(signal => signal.Seconds);
        if (seconds < LeastSplitS)
        {
            throw new InputException(
                $"{recording.Name} holds only {seconds:0.#} s, and holding out parts of one file needs {LeastSplitS} s. "
                + "Name another with --test.");
        }

        double Activity(int block) =>
            emg.Sum(signal => Enumerable.Range((int)(block * PauseS * signal.RateHz), (int)(PauseS * signal.RateHz) - 1)
            .Sum(n => Math.Abs((double)signal.Samples[n + 1] - signal.Samples[n])));
        int blocks = (int)(seconds / PauseS), reach = blocks / Parts / 3;
        double[] cutsS =
        [
            0,
            .. Enumerable.Range(1, Parts - 1)
                .Select(cut => PauseS * Enumerable.Range((cut * blocks / Parts) - reach, 2 * reach).MinBy(Activity)),
            seconds,
        ];
        return [.. cutsS.Zip(cutsS.Skip(1), (fromS, toS) =>
            Stretches.Join(recording, $"{recording.Name} ({fromS:0.#} to {toS:0.#} s)", [(fromS, toS)]))];
    }
}
