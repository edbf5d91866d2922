using System.Collections.Concurrent;

namespace EmgForce.Training.Signals;

/// <summary>
/// Where one file has every repetition of a motion before the next motion, its last quarter holds motions that the rest never
/// shows. Regrouped by repetition, each part holds them all.
/// </summary>
internal static class Repetitions
{
    private const int MostParts = 4;
    private const double LeastPartS = 2;

    /// <summary>A lone recording that marks its repetitions, as parts that share no sample; any others as they are.</summary>
    public static IReadOnlyList<Recording> Apart(IReadOnlyList<Recording> recordings)
    {
        if (recordings is not [Recording lone])
        {
            return recordings;
        }

        Annotation[] efforts = [.. lone.Annotations.Where(mark => mark.RepetitionNumber() is not null).OrderBy(mark => mark.OnsetS)];
        int[] numbers = [.. efforts.Select(mark => mark.RepetitionNumber()!.Value).Distinct().Order()];
        if (numbers.Length < 2)
        {
            return recordings;
        }

        // A complaint about the EMG should name the file, not a part.
        _ = Matching.Emg(lone);

        // Each cut is in the middle of a rest.
        double[] cutsS =
        [
            0,
            .. efforts.Zip(efforts.Skip(1), (last, next) => (Math.Min(last.OnsetS + last.DurationS, next.OnsetS) + next.OnsetS) / 2),
            lone.Signals.Max(signal => signal.Seconds),
        ];
        Recording[] parts = [.. efforts
            .Select((mark, index) => (Number: mark.RepetitionNumber()!.Value, Span: (cutsS[index], cutsS[index + 1])))
            .GroupBy(trial => Array.BinarySearch(numbers, trial.Number) % MostParts).OrderBy(part => part.Key)
            .Select(part => Stretches.Join(
                lone,
                $"{lone.Name} (repetition {string.Join(", ", part.Select(trial => trial.Number).Distinct().Order())})",
                [.. part.Select(trial => trial.Span)]))];
        bool longEnough = parts.All(part =>
            part.WithRole(SignalRole.Emg).Concat(part.WithRole(SignalRole.Target)).All(signal => signal.Seconds >= LeastPartS));
        return longEnough
            ? [.. parts.Select(part => part with { Annotations = [.. part.Annotations.Where(mark => mark.RepetitionNumber() is null)] })]
            : recordings;
    }

    /// <summary>What holds for a file holds for each of its parts, and need be said only once.</summary>
    public static Action<string> OnceForAll(IReadOnlyList<Recording> parts, Action<string> note)
    {
        ConcurrentDictionary<string, bool> said = [];
        return text =>
        {
            Recording? about = parts.FirstOrDefault(part => text.StartsWith(part.Name + ":", StringComparison.Ordinal));
            if (about is null || said.TryAdd(text[about.Name.Length..], true))
            {
                note(text);
            }
        };
    }
}
