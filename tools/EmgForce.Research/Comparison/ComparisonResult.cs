namespace EmgForce.Research.Comparison;

/// <summary>The outcome of a comparison.</summary>
/// <param name="Protocol">What was held out.</param>
/// <param name="Models">By R², the best first.</param>
/// <param name="Unfinished">Those that failed or were interrupted.</param>
internal sealed record ComparisonResult(string Protocol, IReadOnlyList<MethodResult> Models, IReadOnlyList<MethodFailure> Unfinished)
{
    public RepeatedMeasuresAnova? Anova => RepeatedMeasuresAnova.Of(SubjectScores());

    /// <summary>Its ranks and pairs are in the order of <see cref="Models"/>.</summary>
    public Friedman? Friedman => Friedman.Of(SubjectScores());

    public Ranking ToRanking()
    {
        static string Text(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? "none";
        return new Ranking(
            ["Method", "R²", "Adjusted R²", "r", "RMSE", "MAE", "%NMSE", "Bias", "Training", "Size", "Fits a board"],
            [.. Models.Select(model => new RankedMethod(model.R2,
            [
                model.Name, Text(model.R2, "0.000"), Text(model.AdjustedR2, "0.000"), Text(model.R, "0.000"), Text(model.Rmse, "G3"),
                Text(model.Mae, "G3"), Text(model.NmsePercent, "0.0"), Text(model.Bias, "G2"), Text(model.TrainingS, "0.0 s"),
                Text(model.Bytes / 1000.0, "0.0 kB"), model.FitsBoard ? "yes" : "no",
            ]))],
            [.. Findings()]);
    }

    /// <summary>With the best method's estimates; there must be one.</summary>
    public Report ToReport() =>
        new("Comparison of methods", Protocol,
            [.. Models[0].Subjects.SelectMany(subject => subject.Files, (_, file) => file.Case)])
        {
            Ranking = ToRanking(),
        };

    private IEnumerable<string> Findings()
    {
        if (Models is [{ FitsBoard: false } best, ..] && Models.FirstOrDefault(model => model.FitsBoard) is { } board)
        {
            yield return $"The best board model, {board.Name}, gives up {best.R2 - board.R2:0.000} of R² against {best.Name}.";
        }

        if (Anova is { } anova)
        {
            yield return $"Repeated-measures ANOVA of R²: F({anova.MethodDf}, {anova.ErrorDf}) = {anova.F:0.00}, p = {anova.P:G2}; "
                + $"with the Greenhouse-Geisser correction, p = {anova.CorrectedP:G2}.";
        }

        if (Friedman is { } friedman)
        {
            double[] ranks = friedman.MeanRanks;
            int leader = Array.IndexOf(ranks, ranks.Min());
            string[] behind =
                [.. Models.Where((_, index) => friedman.PairP[leader][index] < Friedman.Level).Select(model => model.Name)];
            yield return $"Friedman: χ² = {friedman.ChiSquared:0.00}, p = {friedman.P:G2}. "
                + $"Mean ranks: {string.Join(", ", Models.Select((model, index) => $"{model.Name} {ranks[index]:0.0}"))}.";
            yield return $"Nemenyi: ranks {friedman.CriticalDifference:0.00} apart differ at the 5 % level, so {Models[leader].Name} is "
                + (behind.Length > 0 ? $"ahead of {string.Join(", ", behind)}." : "not shown to be ahead of any other.");
        }

        foreach (IGrouping<string, MethodFailure> alike in Unfinished.GroupBy(failure => failure.Reason))
        {
            yield return $"No result for {string.Join(", ", alike.Select(failure => failure.Name))}: {alike.Key}";
        }
    }

    /// <summary>By subject, then method. A subject whose targets are constant has no R², and is left out.</summary>
    private double[][] SubjectScores() =>
    [
        .. Enumerable.Range(0, Models.Count == 0 ? 0 : Models[0].Subjects.Count)
            .Where(subject => Models.All(model => model.Subjects[subject].R2 is not null))
            .Select(subject => Models.Select(model => model.Subjects[subject].R2!.Value).ToArray()),
    ];
}
