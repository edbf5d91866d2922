using EmgForce.Recordings;
using EmgForce.Training.Fitting;

namespace EmgForce.Training;

/// <summary>Chooses among the board models by cross-validation on the training files.</summary>
internal static class AutoChoice
{
    /// <summary>What a rival must win by. Held-out scores are noisy, and the first candidate is the best bet for most wearers.</summary>
    private const double Margin = 0.006;

    public static readonly MlpMethod Favourite = new();

    private static readonly Variations Calm = new(JumpChance: 0);

    private static readonly (string Label, IBoardMethod Method, Variations Variations)[] Variants =
    [
        ("mlp", Favourite, new Variations(MixedShare: 0.6)),
        ("mlp with few mixed motions", Favourite, new Variations()),
        ("a slower, more regularised mlp", new MlpMethod { Penalty = 0.06f, Slow = true, UnitsPerMember = 12, Steps = 3000 }, Calm),
        ("a small mlp", new MlpMethod { FeatureCount = 4, Units = 24, UnitsPerMember = 12, Steps = 3000 }, Calm),
    ];

    /// <param name="workshop">The data and the board.</param>
    /// <param name="others">Further kinds. They are dear to fit, so they must first win on one fold.</param>
    /// <param name="note">Hears of progress.</param>
    public static (Candidate Winner, string Reason) Choose(Workshop workshop, IEnumerable<IBoardMethod> others, Action<string> note)
    {
        List<(string Label, Candidate Candidate)> entries = [(Variants[0].Label, workshop.CandidateOf(workshop.LargestThatFits(Favourite), Variants[0].Variations))];
        foreach ((string label, IBoardMethod method, Variations variations) in Variants.Skip(1).Concat(others.Select(method => (method.Name, method, Calm))))
        {
            if (Sized(workshop, method) is { } sized)
            {
                entries.Add((label, workshop.CandidateOf(sized, variations)));
            }
        }

        Candidate first = entries[0].Candidate;
        int folds = first.Folds.Length;
        note($"Trying {entries.Count} candidates on {folds} folds...");
        Prepare(entries.SelectMany(entry => entry.Candidate.Method is MlpMethod ? Enumerable.Range(0, folds) : [folds - 1], (entry, fold) => (entry.Candidate, fold)));
        double R2(Candidate candidate, int count) => candidate.Validate(count).R2 ?? double.NegativeInfinity;
        double bar = entries.Where(entry => entry.Candidate.Method is MlpMethod).Max(entry => R2(entry.Candidate, 1));
        var goesOn = entries.ToLookup(entry => entry.Candidate.Method is MlpMethod || R2(entry.Candidate, 1) > bar);
        Prepare(goesOn[true].SelectMany(_ => Enumerable.Range(0, folds), (entry, fold) => (entry.Candidate, fold)));

        (string bestLabel, Candidate best) = goesOn[true].MaxBy(entry => R2(entry.Candidate, folds) + (entry.Candidate == first ? Margin : 0));
        IEnumerable<string> scores = goesOn[true].Select(entry => $"{entry.Label} {R2(entry.Candidate, folds):0.000}")
            .Concat(goesOn[false].Select(entry => $"{entry.Label} dropped after one fold, at {R2(entry.Candidate, 1):0.000} against {bar:0.000}"));
        string why = best == first ? $"no other candidate that fits the board beat it by {Margin}" : "it scored best of those that fit the board";
        return (best, $"Chose {bestLabel}, as {why}. Held-out R²: {string.Join("; ", scores)}.");
    }

    private static void Prepare(IEnumerable<(Candidate Candidate, int Fold)> fits) => Parallel.ForEach(
        System.Collections.Concurrent.Partitioner.Create(fits.Reverse().ToArray(), loadBalance: true),
        new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
        fit => fit.Candidate.Prepare(fit.Fold));

    private static IBoardMethod? Sized(Workshop workshop, IBoardMethod method)
    {
        try
        {
            return workshop.LargestThatFits(method);
        }
        catch (InputException)
        {
            // No size of it fits the board, so it is no candidate.
            return null;
        }
    }
}
