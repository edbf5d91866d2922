using EmgForce.Control.Commands;

namespace EmgForce.Training.Fitting;

/// <summary>The rest gate and the dead bands, as efforts.</summary>
internal sealed record ShapingFit(double RestLevel, double[] Starts, double[] Confidences)
{
    /// <summary>An effort that must be commanded.</summary>
    public const double Firm = 0.18;

    private const double FullSwingS = 0.05;
    private const double SettledS = 0.5, PromptS = 0.05;
    private const double Idle = 0.05;

    // A wearer minds a twitch at rest most, then a hand that does not follow, and then a second joint that creeps.
    private const double RestCost = 3, MissCost = 4, CrosstalkCost = 3;

    /// <summary>Below this, less crosstalk is not worth stiffer gates, which would hold back the weaker of two motions.</summary>
    private const double Tolerable = 0.025;

    /// <summary>Keeps a setting near its usual value where the data cannot tell.</summary>
    private const double ChangeCost = 0.02;

    public static ShapingFit Usual(int dofs) => new(0.6, [.. Enumerable.Repeat(0.08, dofs)], [.. Enumerable.Repeat(0.05, dofs)]);

    /// <summary>
    /// Runs the board's shaper on a regressor's outputs for examples that it was not fitted to, and tunes each level in
    /// turn.
    /// </summary>
    public static ShapingFit Learn(IReadOnlyList<Example> heldOut, double[][] outputs, double hopS, bool lenient)
    {
        double tolerable = lenient ? 5 * Tolerable : Tolerable;
        int dofs = heldOut[0].Efforts.Length;
        int[][] whole = [.. outputs.Select(row => Array.ConvertAll(row, Level))];
        int?[][] meant = Meant(heldOut, hopS);
        ShapingFit usual = Usual(dofs), best = usual;
        void Tune(double[] values, Func<double, ShapingFit> change) =>
            best = values.Select(change).MinBy(fit => fit.Cost(whole, meant, hopS, tolerable) + (ChangeCost * fit.DistanceFrom(usual)))!;
        static double[] With(double[] values, int dof, double value) => [.. values.Select((old, index) => index == dof ? value : old)];

        if (outputs[0].Length > dofs)
        {
            Tune([0.4, 0.5, 0.6, 0.7, 0.75, 0.8], level => best with { RestLevel = level });
        }

        for (int dof = 0; dof < dofs; dof++)
        {
            if (outputs[0].Length > dofs + 1)
            {
                Tune([0, 0.05, 0.15, 0.25, 0.35, 0.45, 0.55], level => best with { Confidences = With(best.Confidences, dof, level) });
            }

            // Without a gate, only the dead band stands between a noisy estimate and the limb.
            Tune(outputs[0].Length > dofs ? [0.08, 0.12, 0.15, 0.18, 0.22] : [0.12, 0.16, 0.2, 0.25, 0.3, 0.35], level =>
                best with { Starts = With(best.Starts, dof, level) });
        }

        return best;
    }

    public static int Level(double effort) => (int)Math.Round(effort * Effort.Full);

    /// <summary>Per DoF, the direction in which the examples never leave rest, or 0 if they go both ways.</summary>
    public static int[] BarredSigns(TrainingExamples training) => [.. training.Targets.Select((_, dof) =>
    {
        bool Shown(int sign) => training.Files.Any(file => file.Any(example => sign * example.Efforts[dof] > Idle));
        return (Shown(-1) ? 1 : 0) - (Shown(1) ? 1 : 0);
    })];

    public DofShaping[] Quantise(double hopS, int[]? barredSigns = null) => [.. Starts.Select((start, dof) => new DofShaping(
        Level(start), Level(start * 2 / 3), (int)Math.Ceiling(DofShaping.GainOne / (1 - (start * 2 / 3))), Level(hopS / FullSwingS),
        Level(Confidences[dof]), barredSigns?[dof] ?? 0))];

    /// <summary>The share of a regressor's outputs at which the board's shaper drives a DoF one way.</summary>
    public double CommandedShare(double[][] outputs, int dof, int sign, double hopS)
    {
        CommandChain stages = Stages(hopS);
        int[] commands = new int[Starts.Length];
        return outputs.Average(row =>
        {
            stages.Run(Array.ConvertAll(row, Level), commands);
            return Math.Sign(commands[dof]) == sign ? 1 : 0;
        });
    }

    /// <summary>Per example and DoF: 0 if it has long been idle, a sign if it should by now be moving, and otherwise null.</summary>
    private static int?[][] Meant(IReadOnlyList<Example> examples, double hopS)
    {
        int settledHops = (int)(SettledS / hopS), promptHops = (int)(PromptS / hopS);
        var runs = new (int? Kind, int Hops)[examples[0].Efforts.Length];
        return [.. examples.Select(example => example.Efforts.Select((effort, dof) =>
        {
            int? kind = Math.Abs(effort) < Idle ? 0 : Math.Abs(effort) >= Firm ? Math.Sign(effort) : null;
            runs[dof] = (kind, kind == runs[dof].Kind && example.Previous is not null ? runs[dof].Hops + 1 : 0);
            return runs[dof].Hops >= (kind == 0 ? settledHops : promptHops) ? kind : null;
        }).ToArray())];
    }

    private CommandChain Stages(double hopS) => new([], new Shaper(Quantise(hopS), Level(RestLevel)));

    private double DistanceFrom(ShapingFit other) => Math.Abs(RestLevel - other.RestLevel)
        + Starts.Zip(other.Starts, (a, b) => Math.Abs(a - b)).Average()
        + Confidences.Zip(other.Confidences, (a, b) => Math.Abs(a - b)).Average();

    private double Cost(int[][] outputs, int?[][] meant, double hopS, double tolerable)
    {
        CommandChain stages = Stages(hopS);
        int[] commands = new int[Starts.Length];
        double rests = 1, twitches = 0, holds = 1, misses = 0, creeps = 0;
        for (int hop = 0; hop < outputs.Length; hop++)
        {
            stages.Run(outputs[hop], commands);
            bool resting = true, holding = false, missed = false, stray = false;
            int idle = 0;
            for (int dof = 0; dof < commands.Length; dof++)
            {
                int? sign = meant[hop][dof];
                resting &= sign == 0;
                idle += sign == 0 ? 1 : 0;
                holding |= sign is 1 or -1;
                missed |= sign is 1 or -1 && Math.Sign(commands[dof]) != sign;
                stray |= sign == 0 && commands[dof] != 0;
            }

            (rests, twitches) = (rests + (resting ? 1 : 0), twitches + (resting && stray ? 1 : 0));
            (holds, misses, creeps) =
                (holds + (holding ? 1 : 0), misses + (missed ? 1 : 0), creeps + (holding && stray && idle == commands.Length - 1 ? 1 : 0));
        }

        return (RestCost * Math.Max(twitches / rests, Tolerable / 5)) + (MissCost * misses / holds)
            + (CrosstalkCost * Math.Max(creeps / holds, tolerable));
    }
}
