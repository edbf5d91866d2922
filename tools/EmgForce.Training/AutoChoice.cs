using System.Collections.Concurrent;

namespace EmgForce.Training;

/// <summary>Chooses among the board models that a recalibration can refit, by cross-validation on the training files.</summary>
internal static class AutoChoice
{
    /// <summary>A candidate this far behind the best on the first fold is not fitted to the others.</summary>
    private const double Hopeless = 0.02;

    /// <summary>The R² on single motions that is worth giving up for sure control of two at once.</summary>
    private const double MixingPrice = 0.012;

    private static readonly Augmentation Calm = new(JumpChance: 0);

    private static readonly (string Label, IBoardMethod Method, Augmentation Augmentation)[] Candidates =
    [
        ("mlp", new MlpMethod(), new Augmentation()),
        ("a slower, more regularised mlp", new MlpMethod { Penalty = 0.06f, Slow = true, UnitsPerMember = 12, Steps = 3000 }, Calm),
        ("tcn", new TcnMethod(), new Augmentation()),
        ("a tcn on fewer features", new TcnMethod { FeatureCount = 4, Penalty = 0.25f }, Calm),
    ];

    /// <summary>It needs every sum that any other does.</summary>
    public static IBoardMethod Widest => Candidates[0].Method;

    public static (Candidate Winner, string Reason) Choose(ModelBuilder builder, Action<string> note)
    {
        List<(string Label, Candidate Candidate)> entries = [];
        foreach ((string label, IBoardMethod method, Augmentation augmentation) in Candidates)
        {
            try
            {
                entries.Add((label, builder.CandidateOf(builder.LargestThatFits(method), augmentation)));
            }
            catch (MisfitException) when (entries.Count > 0)
            {
                note($"No size of {label} fits the board.");
            }
        }

        int folds = entries[0].Candidate.Folds.Length;
        note($"Trying {entries.Count} candidates on {folds} folds...");
        static double R2(Candidate candidate, int count) => candidate.Validate(count).R2 ?? 0;

        // One quarter of a recording may hold too little to judge by, so only a whole file rules a candidate out.
        int screened = entries[0].Candidate.Folds[^1].File is null ? folds : 1;
        Prepare(entries.Select(entry => entry.Candidate), screened);
        double bar = entries.Max(entry => R2(entry.Candidate, screened)) - Hopeless;
        var goesOn = entries.ToLookup(entry => screened == folds || R2(entry.Candidate, screened) >= bar);
        Prepare(goesOn[true].Select(entry => entry.Candidate), folds);

        (string bestLabel, Candidate best) = goesOn[true].MaxBy(entry => R2(entry.Candidate, folds));
        IEnumerable<string> scores = goesOn[true].Select(entry => $"{entry.Label} {R2(entry.Candidate, folds):0.000}")
            .Concat(goesOn[false].Select(entry => $"{entry.Label} dropped after one fold"));
        string reason = $"Chose {bestLabel}, which has the best held-out R² of those that fit the board: {string.Join("; ", scores)}.";
        if (!Augmentation.LacksCombinations([.. best.Training.Files.SelectMany(file => file)]))
        {
            return (best, reason);
        }

        note("Trying combined motions...");
        Candidate mixed = builder.CandidateOf(best.Method, best.Augmentation with { MixedShare = Augmentation.MuchMixing });
        Prepare([mixed], folds);
        double cost = R2(best, folds) - R2(mixed, folds);
        return cost <= MixingPrice
            ? (mixed, reason + $" It is also taught many combined motions, which changes R² by {-cost:+0.000;-0.000}.")
            : (best, reason + $" Teaching it many combined motions would cost {cost:0.000} of R²; record some to control two DoF well.");
    }

    private static void Prepare(IEnumerable<Candidate> candidates, int folds) => Parallel.ForEach(
        Partitioner.Create(candidates.SelectMany(c => Enumerable.Range(c.Folds.Length - folds, folds), (c, fold) => (c, fold))
            .ToArray(), loadBalance: true),
        new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
        fit => fit.c.Prepare(fit.fold));
}
