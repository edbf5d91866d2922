using EmgForce.Research.Methods.Classical;
using static EmgForce.Research.Reports.Html;

namespace EmgForce.Research.Reports;

/// <summary>The terms of a log-linear model that is fitted for the report, since few methods have a term per muscle.</summary>
internal static class LoadSection
{
    private const int MostMuscles = 8;

    public static Html Of(ReportCase scored)
    {
        try
        {
            return Join(Tag("h3", "Load sharing"), Join(Tables(scored)));
        }
        catch (InputException problem)
        {
            return Join(Tag("h3", "Load sharing"), Note($"It could not be fitted. {problem.Message}"));
        }
    }

    private static IEnumerable<Html> Tables(ReportCase scored)
    {
        (Conditioning conditioning, Take take) = Prepare(scored);
        IFitted model = new PublishedLogLinear().Fit(new TrainingData([take]), _ => { }, CancellationToken.None);
        (SignalSet signals, int[] positions, double[][] truths) = take;
        double[] timesS = [.. positions.Select(position => position / signals.RateHz)];
        double[][] estimates = model.Predict(signals, positions);
        string[] names =
            [.. conditioning.Muscles.Select(muscle => string.Join(", ", muscle.Select(at => conditioning.Channels[at].Label)))];
        yield return Note(
            "The terms w · ln(envelope) of a log-linear model that was fitted to this recording for this report. They describe "
            + $"the recording, not {scored.Method}. Each counts from the muscle's resting level, "
            + "and a table's curves have one scale."
            + (names.Length > MostMuscles ? $" The {MostMuscles} largest shares of {names.Length} are listed." : ""));
        foreach ((int index, SignalName target) in conditioning.Targets.Index())
        {
            double[] truth = [.. truths.Select(row => row[index])];
            double? r2 = Agreement.Of(truth, [.. estimates.Select(row => row[index])]).R2;
            yield return Tag("h4", WithUnit(target.Label, target.Unit));
            yield return r2 is null
                ? Note("The target does not vary, so there is no load to share.")
                : Join(
                    Note($"The fit has an R² of {Fixed(r2, 2)} on its own data"
                        + (r2 < 0.5 ? ", so the shares mean little." : ".")),
                    Shares(names, timesS, truth, ((ILoadSharing)model).MuscleTerms(signals, positions, index)));
        }
    }

    private static (Conditioning Conditioning, Take Take) Prepare(ReportCase scored)
    {
        Recording recording = scored.Recording;
        IEnumerable<Signal> targets = Matching.Targets(recording, scored.Traces.Select(trace => trace.Name), "the model")
            .Select(target => target with { Role = SignalRole.Target });
        Conditioning plan = scored.Conditioning ?? ConditioningDesign.Plan(
            [recording with { Signals = [.. recording.WithRole(SignalRole.Emg), .. targets] }], new MethodOptions(), _ => { });
        plan = plan with { Targets = [.. scored.Traces.Select(trace => new SignalName(trace.Name, trace.Unit))] };
        Take take = ConditioningDesign.UsefulPart(plan, recording, _ => { });
        return take.Positions.Length > Math.Max(ConditioningDesign.FewestPositions, plan.Muscles.Length)
            ? (plan, take)
            : throw new InputException($"Too little of {recording.Name} is usable. Use a longer recording.");
    }

    private static Html Shares(string[] names, double[] timesS, double[] truth, double[][] terms)
    {
        var muscles = names.Select((name, muscle) => (Name: name, Term: Array.ConvertAll(terms, row => row[muscle])))
            .Select(muscle => (muscle.Name, muscle.Term, Size: muscle.Term.Average(Math.Abs)))
            .OrderByDescending(muscle => muscle.Size).ToList();
        double total = muscles.Sum(muscle => muscle.Size);
        double span =
            1.1 * muscles.Take(MostMuscles).Select(muscle => muscle.Term).Append(truth).Max(row => row.Max() - row.Min());
        Html Curve(double[] values, bool isTarget)
        {
            double middle = (values.Min() + values.Max()) / 2;
            return Plots.Spark(timesS, values, (middle - (span / 2), middle + (span / 2)), isTarget);
        }

        return Table(
            ["Muscle", "Share (%)", "Mean term", $"From {Fixed(timesS[0], 1)} to {Fixed(timesS[^1], 1)} s"],
            muscles.Take(MostMuscles).Select(muscle => new Html[]
            {
                muscle.Name,
                Gauge(muscle.Size / total, Fixed(100 * muscle.Size / total, 0)),
                Number(muscle.Term.Average()),
                Curve(muscle.Term, isTarget: false),
            }).Prepend([Tag("i", "target"), "", "", Curve(truth, isTarget: true)]));
    }
}
