using EmgForce.Client.Recorder;
using EmgForce.Recordings;
using MathNet.Numerics.Statistics;

namespace EmgForce.Bench.Guidance;

/// <summary>Judges one repetition from its EMG alone, so that it needs no model.</summary>
internal static class RepetitionJudge
{
    /// <summary>Holds whole cycles of either mains, so that subtracting the previous bin removes the hum.</summary>
    private const double BinS = 0.1;
    private const int SmoothBins = 3;
    private const double LeastEffortRatio = 1.5;
    private const double MostRestRatio = 2.5;
    private const double MostDelayS = 0.8;
    private const double DeadUv = 0.01;

    /// <param name="earlier">Verdicts on other repetitions, which show up a wearer who was tense all through this one.</param>
    public static Verdict Judge(Repetition repetition, Recording recording, IEnumerable<Verdict>? earlier = null)
    {
        double[][] activity = [.. recording.WithRole(SignalRole.Emg).Select(Activity)];
        if (activity.Length == 0 || activity.Any(bins => bins.Length < Bin(Repetition.Seconds)))
        {
            throw new InputException($"{recording.Name} does not hold a whole repetition. Record it again.");
        }

        double[] restUv = [.. activity.Select(bins => Math.Max(DeadUv, bins.Percentile(15)))];
        List<Flaw> flaws = [.. SignalFlaws(recording)];
        if (flaws.Count > 0)
        {
            // A broken signal says nothing about the wearer.
            return new Verdict(flaws, restUv);
        }

        Verdict[] good = [.. (earlier ?? []).Where(verdict => verdict.IsGood && verdict.RestUv.Count == restUv.Length)];
        double[] usualUv = [.. restUv.Select((own, channel) =>
            good.Length == 0 ? own : Math.Min(own, good.Select(verdict => verdict.RestUv[channel]).Median()))];
        double[] ratio = [.. Enumerable.Range(0, Bin(Repetition.Seconds)).Select(bin =>
            Math.Sqrt(activity.Select((bins, channel) => Math.Pow(bins[bin] / usualUv[channel], 2)).Average()))];
        return new Verdict(WearerFlaw(repetition, ratio) is { } flaw ? [flaw] : [], restUv);
    }

    private static IEnumerable<Flaw> SignalFlaws(Recording recording)
    {
        double lostS = recording.Annotations.Where(mark => mark.Text == Annotation.Gap).Sum(mark => mark.DurationS);
        if (lostS > BinS / 2)
        {
            yield return new Flaw(FlawKind.Gap, $"{1000 * lostS:0} ms of the signal did not arrive. Check the cable.");
        }

        if (recording.Annotations.Any(mark => mark.Text == Take.ForceGap))
        {
            yield return new Flaw(FlawKind.Gap, "The force gauge fell silent. Check its cable.");
        }

        string[] lifted =
        [
            .. recording.Annotations.Where(mark => mark.Text.StartsWith(Annotation.LeadOff, StringComparison.Ordinal))
                .SelectMany(mark => mark.Text[Annotation.LeadOff.Length..]
                    .Split([',', ' '], StringSplitOptions.RemoveEmptyEntries))
                .Distinct(),
        ];
        if (lifted.Length > 0)
        {
            yield return new Flaw(FlawKind.LiftedElectrode, lifted.Length == 1
                ? $"Electrode {lifted[0]} has lifted. Press it back onto the skin."
                : $"Electrodes {string.Join(", ", lifted)} have lifted. Press them back onto the skin.");
        }
    }

    /// <param name="ratio">By bin, the activity as a multiple of that at rest.</param>
    private static Flaw? WearerFlaw(Repetition repetition, double[] ratio)
    {
        int onset = Bin(repetition.Cue.OnsetS);
        double[] smooth = [.. ratio.Skip(onset).Select((_, bin) => ratio.Skip(onset + bin - 1).Take(SmoothBins).Median())];
        double held = smooth.Percentile(75);
        if (ratio[..onset].Median() > Math.Max(MostRestRatio, held / 3))
        {
            return new Flaw(
                FlawKind.EffortAtRest, "The muscles were working before the cue. Let the arm go limp until it rises.");
        }

        if (held < LeastEffortRatio * ratio[..onset].Median())
        {
            return new Flaw(FlawKind.NoEffort, $"No effort showed. When the cue rises, {repetition.Action}.");
        }

        double half = (1 + held) / 2;
        double delayS = Array.FindIndex(smooth, level => level >= half) * BinS - Cue.RampS / 2;
        return delayS > MostDelayS ? new Flaw(FlawKind.Late, $"The effort came {delayS:0.0} s late. Start as the cue rises.")
            : smooth[^1] > Math.Max(MostRestRatio, half)
                ? new Flaw(FlawKind.EffortAtRest, "The effort went on after the cue. Relax as it falls.")
            : null;
    }

    // The change between samples leaves out drift, and the change between bins the mains.
    private static double[] Activity(Signal emg)
    {
        int length = (int)Math.Round(emg.RateHz * BinS);
        float[] uv = emg.Samples;
        return [.. Enumerable.Range(0, uv.Length / length).Select(bin =>
            Enumerable.Range(Math.Max(bin, 1) * length + 1, length - 1)
            .Average(at => (double)Math.Abs(uv[at] - uv[at - 1] - (uv[at - length] - uv[at - length - 1]))))];
    }

    private static int Bin(double timeS) => (int)Math.Round(timeS / BinS);
}
