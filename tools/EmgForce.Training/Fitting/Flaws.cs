namespace EmgForce.Training.Fitting;

/// <summary>Finds what makes a finished model unfit to wear. docs/guides/train.md gives the rules.</summary>
internal static class Flaws
{
    private const double LeastR2 = 0.2;
    private const double LeastMotionS = 1;
    private const double HoldS = 5;
    private const double LeastCommandedShare = 0.5;

    /// <summary>One fold may hold all of a motion, or none of it, so a target that scores poorly there is judged on every fold.</summary>
    public static IEnumerable<string> Unexplained(Candidate candidate, Score validation, Action<string> note)
    {
        foreach ((int dof, TargetScore first) in validation.Targets.Index().Where(each => each.Item.R2 is null or < LeastR2))
        {
            double? r2 = candidate.Validate(candidate.Folds.Length).Targets[dof].R2;
            if (r2 < LeastR2)
            {
                yield return $"'{first.Name}' has a held-out R² of {r2:0.000} over {candidate.Folds.Length} folds, "
                    + "so its estimates say little about the effort.";
            }
            else if (r2 is not null)
            {
                note($"That part is a poor test of '{first.Name}'. Over {candidate.Folds.Length} folds its R² is {r2:0.000}.");
            }
        }
    }

    /// <summary>
    /// A good R² does not show that a motion gets past the gates and the dead band. Nor do the recorded efforts: where the wearer
    /// lags behind short cues, a gate can learn that an effort which has lasted is about to count as rest.
    /// </summary>
    public static IEnumerable<string> HeldBack(Regressor regressor, TrainingExamples training, ShapingFit shaping, double hopS)
    {
        foreach ((int dof, int sign) in training.Targets.SelectMany((_, dof) => new[] { (dof, 1), (dof, -1) }))
        {
            Example[] firm =
                [.. training.Files.SelectMany(file => file).Where(example => sign * example.Efforts[dof] >= 2 * ShapingFit.Firm)];
            if (firm.Length * hopS < LeastMotionS)
            {
                continue;
            }

            double middle = firm.Select(example => SummedRecordings.Activity(example.Sums!)).LowerQuantile(0.5);
            Example[] stronger = [.. firm.Where(example => SummedRecordings.Activity(example.Sums!) >= middle)];
            double[][] outputs =
                Candidate.Run(regressor, Augmentation.Sustained(stronger, (int)(HoldS / hopS), training.Signal, training.Inputs));
            double share = shaping.CommandedShare(outputs, dof, sign, hopS);
            if (share < LeastCommandedShare)
            {
                yield return $"'{training.Targets[dof].Name}' in the {(sign > 0 ? "positive" : "negative")} direction would be commanded "
                    + $"for only {100 * share:0} % of a firm hold of {HoldS} s.";
            }
        }
    }
}
