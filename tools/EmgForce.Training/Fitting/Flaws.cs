using EmgForce.Models;
using EmgForce.Training.Evaluation;
using EmgForce.Training.Selection;
using MathNet.Numerics.Statistics;

namespace EmgForce.Training.Fitting;

/// <summary>Finds what makes a finished model unfit to wear. docs/training.md gives the rules.</summary>
internal static class Flaws
{
    private const double LeastR2 = 0.2;

    /// <summary>Of a target's variance over all the data.</summary>
    private const double HarmlessError = 0.2;

    private const double LeastMotionS = 1;
    private const double HoldS = 5;
    private const double LeastCommandedShare = 0.5;

    /// <summary>The targets with a poor R², by whether their error is large too. If not, they hardly move in what was held out.</summary>
    public static ILookup<bool, TargetScore> PoorScores(Score validation, Lesson lesson)
    {
        double Variance(int dof) =>
            lesson.Files.SelectMany(file => file, (_, example) => example.Efforts[dof] * lesson.Targets[dof].FullScale).Variance();
        return validation.Targets.Index().Where(each => each.Item.R2 is null or < LeastR2).ToLookup(
            each => each.Item.R2 is not null && each.Item.Rmse * each.Item.Rmse > HarmlessError * Variance(each.Index), each => each.Item);
    }

    public static string Describe(TargetScore poor) =>
        $"'{poor.Name}' has a held-out R² of {poor.R2:0.000}, so its estimates say little about the effort.";

    /// <summary>
    /// A good R² does not show that a motion gets past the gates and the dead band. Nor do the recorded efforts: where the wearer
    /// lags behind short cues, a gate can learn that an effort which has lasted is about to count as rest.
    /// </summary>
    public static IEnumerable<string> HeldBack(Regressor regressor, Lesson lesson, ShapingFit shaping, double hopS)
    {
        foreach ((int dof, int sign) in lesson.Targets.SelectMany((_, dof) => new[] { (dof, 1), (dof, -1) }))
        {
            Example[] firm =
                [.. lesson.Files.SelectMany(file => file).Where(example => sign * example.Efforts[dof] >= 2 * ShapingFit.Firm)];
            if (firm.Length * hopS < LeastMotionS)
            {
                continue;
            }

            long middle = Columns.Quantile([.. firm.Select(example => Material.Activity(example.Sums!))], 0.5);
            Example[] stronger = [.. firm.Where(example => Material.Activity(example.Sums!) >= middle)];
            double[][] outputs =
                Candidate.Run(regressor, Variations.Sustained(stronger, (int)(HoldS / hopS), lesson.Signal, lesson.Inputs));
            double share = shaping.CommandedShare(outputs, dof, sign, hopS);
            if (share < LeastCommandedShare)
            {
                yield return $"'{lesson.Targets[dof].Name}' in the {(sign > 0 ? "positive" : "negative")} direction would be commanded "
                    + $"for only {100 * share:0} % of a firm hold of {HoldS} s.";
            }
        }
    }
}
