using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Training;
using EmgForce.Training.Evaluation;

namespace EmgForce.Bench.Guidance;

/// <summary>A motion that a model gets wrong.</summary>
internal sealed record Confusion(string Text, string Advice)
{
    private const double HeldShare = 0.9;
    private const double LeastEffort = 0.1;
    private const double MostWrongShare = 0.25;
    private const double LeastSeenShare = 0.4;

    /// <summary>The worst first; empty if all is well.</summary>
    /// <param name="model">Fitted without <paramref name="heldOut"/>, or the findings flatter it.</param>
    /// <param name="heldOut">A round.</param>
    public static IReadOnlyList<Confusion> Find(TrainedModel model, Recording heldOut)
    {
        var playback = Playback.Run(model, heldOut, _ => { });
        double[][] asked = [.. playback.Targets.Select(target => Efforts(target, heldOut, playback.TimesS))];
        return
        [
            .. Enumerable.Range(0, asked.Length).SelectMany(_ => (int[])[1, -1], (dof, sign) => Of(playback, asked, dof, sign))
                .OfType<Finding>().OrderByDescending(finding => finding.Share).Select(finding => finding.Confusion),
        ];
    }

    private static double[] Efforts(TargetDescription target, Recording recording, double[] timesS)
    {
        Signal signal = recording.WithRole(SignalRole.Target).FirstOrDefault(each => each.Label == target.Name)
            ?? throw new InputException($"{recording.Name} lacks the model's motion '{target.Name}'. Train again.");
        double rest = target.ValueOf(0);
        return [.. timesS.Select(timeS => Scoring.ValueAt(signal, timeS) - rest).Select(value =>
            value == 0 ? 0 : value / Math.Max(1e-9, Math.Abs(target.ValueOf(Math.Sign(value) * Effort.Full) - rest)))];
    }

    private static Finding? Of(Playback playback, double[][] asked, int dof, int sign)
    {
        // In a pair, another DoF is asked for nearly as much.
        int[] alone = [.. Enumerable.Range(0, asked[dof].Length)
            .Where(at => asked.Count(efforts => 4 * Math.Abs(efforts[at]) > 3 * Math.Abs(asked[dof][at])) == 1)];
        double peak = alone.Select(at => sign * asked[dof][at]).DefaultIfEmpty().Max();
        if (peak < LeastEffort)
        {
            return null;
        }

        int[] held = [.. alone.Where(at => sign * asked[dof][at] >= HeldShare * peak)];
        double Seen(int each) => held.Average(at => (double)playback.Decisions[at].Estimates[each] / Effort.Full);
        double right = sign * Seen(dof);
        double[] wrong = [.. asked.Select((efforts, each) =>
            each == dof ? sign * Math.Min(0, right) : Seen(each) - held.Average(at => efforts[at]))];
        int worst = wrong.Index().MaxBy(each => Math.Abs(each.Item)).Index;
        double stray = Math.Abs(wrong[worst]), share = stray / (stray + Math.Max(right, 1e-9));
        string words = MotionWords.Of(playback.Targets[dof].Name, sign);
        if (stray >= LeastEffort && share > MostWrongShare)
        {
            string seen = MotionWords.Of(playback.Targets[worst].Name, wrong[worst]);
            return new Finding(share, new Confusion(
                $"“{words}” is {(share > 0.5 ? "mostly" : "partly")} taken for “{seen}”.",
                "Record both again, and make them feel as different as you can. "
                + "If that does not help, move the electrodes or leave one of them out."));
        }

        return right >= LeastSeenShare * peak ? null : new Finding(1 - Math.Max(0, right) / peak, new Confusion(
            $"“{words}” is hardly noticed.", "Record it again more firmly, or put an electrode over the muscle that tightens."));
    }

    /// <param name="Share">The wrong motion's part of both together, or else the part of the effort that was missed.</param>
    private sealed record Finding(double Share, Confusion Confusion);
}
