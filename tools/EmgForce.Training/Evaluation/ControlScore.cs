using MathNet.Numerics.Statistics;

namespace EmgForce.Training.Evaluation;

/// <summary>What a wearer would feel of the commands, over steady holds. A figure that the holds do not define is null.</summary>
/// <param name="DelayMs">Median time from the start of a firm hold to half its settled command.</param>
/// <param name="Rest">Share of settled rest in which anything is commanded.</param>
/// <param name="Follows">Share of settled firm holds in which the right DoF moves the right way.</param>
/// <param name="Crosstalk">Share of settled holds in which a DoF that was not asked for is commanded.</param>
/// <param name="Graded">Correlation, over the holds, of the settled command with the prompted effort.</param>
/// <param name="Reach">Median settled command in the strong holds.</param>
internal sealed record ControlScore(double? DelayMs, double? Rest, double? Follows, double? Crosstalk, double? Graded, double? Reach)
{
    private const double FirmEffort = 0.3 - Hold.Tolerance;
    private const double StrongEffort = 0.7 - Hold.Tolerance;

    /// <returns>Null unless the recording is made of steady holds.</returns>
    public static ControlScore? Of(Playback playback, Recording recording)
    {
        IReadOnlyList<Signal> targets = Matching.Targets(recording, playback.Targets.Select(t => t.Name), "the model");
        double rateHz = targets.Max(target => target.RateHz);
        int rows = (int)Math.Round(Scoring.EndS(targets, recording) * rateHz);
        double[][] efforts = [.. targets.Select((target, dof) => Efforts(target, playback.Targets[dof], rows, rateHz))];
        return Of(
            playback.TimesS,
            [.. playback.TimesS.Select((_, decision) => targets.Select((_, dof) => playback.Command(decision, dof)).ToArray())],
            [.. Enumerable.Range(0, rows).Select(row => Array.ConvertAll(efforts, effort => effort[row]))],
            rateHz);
    }

    /// <summary>Figure by figure, over the scores that have it; null if there are no scores.</summary>
    public static ControlScore? Median(IReadOnlyList<ControlScore?> scores)
    {
        ControlScore[] known = [.. scores.OfType<ControlScore>()];
        double? Middle(Func<ControlScore, double?> figure) => Defined(known.Select(figure).Median());
        return known.Length == 0 ? null : new ControlScore(
            Middle(s => s.DelayMs), Middle(s => s.Rest), Middle(s => s.Follows),
            Middle(s => s.Crosstalk), Middle(s => s.Graded), Middle(s => s.Reach));
    }

    /// <param name="timesS">Of each decision, ascending.</param>
    /// <param name="commands">By decision, then DoF.</param>
    /// <param name="targets">Efforts from -1 to 1, by row, then DoF.</param>
    /// <param name="rateHz">Of the rows.</param>
    internal static ControlScore? Of(double[] timesS, double[][] commands, double[][] targets, double rateHz)
    {
        Hold[] holds = Hold.Find(targets, rateHz);
        if (holds.Length == 0)
        {
            return null;
        }

        double[][] held = [.. targets.Select((_, row) => commands[Math.Max(0, Playback.Newest(timesS, row / rateHz))])];
        double[] Drive(Hold hold, int from) => Array.ConvertAll(held[from..hold.End], command => command[hold.Dof] * hold.Direction);
        IEnumerable<bool> Strays(Hold hold) => held[hold.Settled..hold.End]
            .Select(command => command.Where((value, dof) => value != 0 && !hold.AsksFor(dof)).Any());

        Hold[] motions = [.. holds.Where(hold => !hold.IsRest)], firm = [.. motions.Where(hold => hold.Effort > FirmEffort)];
        double[] efforts = [.. motions.Select(hold => hold.Effort)];
        double[] levels = [.. motions.Select(hold => Drive(hold, hold.Settled).Average())];
        IEnumerable<double> delaysMs =
            from hold in firm
            let level = Drive(hold, hold.Settled).Median()
            where level > 0 && Math.Abs(targets[hold.Start - 1][hold.Dof]) < Hold.Tolerance
            select 1000 * Array.FindIndex(Drive(hold, hold.Start), drive => drive >= level / 2) / rateHz;
        return new ControlScore(
            Defined(delaysMs.Median()),
            Share(holds.Where(hold => hold.IsRest).SelectMany(Strays)),
            Share(firm.SelectMany(hold => Drive(hold, hold.Settled)).Select(drive => drive > 0)),
            targets[0].Length > 1 ? Share(motions.SelectMany(Strays)) : null,
            efforts.Maximum() - efforts.Minimum() > Hold.Tolerance ? Defined(Correlation.Pearson(efforts, levels)) : null,
            Defined(levels.Where((_, hold) => efforts[hold] > StrongEffort).Median()));
    }

    // A target within ±1 is an effort as it stands, even if the wearer was never asked for all of it.
    private static double[] Efforts(Signal signal, TargetDescription target, int rows, double rateHz)
    {
        double ratio = Matching.UnitRatio(signal.Unit, target.Unit);
        double full = signal.Unit.Length == 0 && target.FullScale is > FirmEffort and < 1 + Hold.Tolerance ? 1 : target.FullScale;
        return [.. Enumerable.Range(0, rows).Select(row => ((Scoring.ValueAt(signal, row / rateHz) * ratio) - target.Rest) / full)];
    }

    private static double? Share(IEnumerable<bool> cases) => cases.Average(holds => (double?)(holds ? 1 : 0));

    private static double? Defined(double value) => double.IsFinite(value) ? value : null;
}
