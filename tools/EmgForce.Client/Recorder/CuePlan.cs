using EmgForce.Recordings;

namespace EmgForce.Client.Recorder;

/// <summary>One effort: it rises, is held at <c>Peak</c>, which runs from -1 to 1, and falls.</summary>
internal sealed record Cue(int Motion, double Peak, double OnsetS)
{
    public const double RampS = 0.75, HoldS = 1.25;
    public const double DurationS = RampS + HoldS + RampS;

    /// <summary>Another motion that is made at the same time.</summary>
    public Cue? Second { get; init; }

    public double LevelAt(double timeS) => Peak * Math.Clamp(Math.Min(timeS - OnsetS, OnsetS + DurationS - timeS) / RampS, 0, 1);
}

/// <summary>
/// What the wearer is asked to do, without end. Each round takes every motion both ways, so that a short recording
/// leaves none out, and three rounds give each of them every effort.
/// </summary>
internal sealed class CuePlan
{
    private const int OpeningRestS = 2;
    private const int PeriodS = 4;

    internal static readonly double[] Efforts = [0.9, 0.3, 0.6];

    /// <summary>The order in which a simulated board takes the efforts of a Cue request.</summary>
    private static readonly string[] SimulatedDofs = ["flexion", "rotation", "grasp"];

    public CuePlan(IReadOnlyList<string> motions)
    {
        TargetNames.Check(motions, "--motions");
        Motions = motions;
    }

    public IReadOnlyList<string> Motions { get; }

    /// <summary>If set, the one cue that is shown, with rest before and after it.</summary>
    internal Cue? Only { get; init; }

    /// <summary>By motion, a direction that is not to be cued, as -1 or 1. The other takes its place.</summary>
    public IReadOnlyList<int> BarredSigns { get; init; } = [];

    public int RoundSeconds => 2 * Motions.Count * PeriodS;

    public int FullSeconds => OpeningRestS + Efforts.Length * RoundSeconds;

    /// <summary>The limb's own DoF, so that a deploy matches them by name; a grasp for a board without a limb.</summary>
    public static CuePlan For(LimbInfo limb) => new(limb.DofNames.Length > 0 ? limb.DofNames : ["grasp"]);

    /// <summary>The cue that is under way or, at rest, comes next.</summary>
    public Cue At(double timeS)
    {
        if (Only is not null)
        {
            return Only;
        }

        int number = (int)Math.Floor((timeS - OpeningRestS - Cue.DurationS) / PeriodS) + 1;
        number = Math.Max(0, number);
        (int round, int place) = Math.DivRem(number, 2 * Motions.Count);
        int direction = place < Motions.Count ? 1 : -1;
        return Allowed(new Cue(place % Motions.Count, direction * Efforts[round % Efforts.Length], OpeningRestS + number * PeriodS));
    }

    public Cue Allowed(Cue cue) => cue with
    {
        Peak = cue.Peak * BarredSigns.ElementAtOrDefault(cue.Motion) > 0 ? -cue.Peak : cue.Peak,
        Second = cue.Second is { } second ? Allowed(second) : null,
    };

    /// <summary>Leaves out the directions that this model never commands.</summary>
    public CuePlan Within(TrainedModel? model) => model is null ? this : new(Motions)
    {
        BarredSigns = [.. Motions.Select(motion => model.Description.Targets.Zip(model.Model.Shaping)
            .Where(dof => dof.First.Name.Equals(motion, StringComparison.OrdinalIgnoreCase))
            .Select(dof => dof.Second.BarredSign).FirstOrDefault())],
    };

    /// <summary>Such as "grasp +60 %".</summary>
    public string Describe(Cue cue) =>
        $"{Motions[cue.Motion]} {100 * cue.Peak:+0;-0} %" + (cue.Second is { } second ? $" and {Describe(second)}" : "");

    /// <summary>The cue as the synthetic wearer's efforts: by name, or else with the muscles that no name has taken.</summary>
    internal double[] AsIntent(Cue cue, double timeS)
    {
        string name = Motions[cue.Motion];
        string? dof = SimulatedDofs.Contains(name) ? name
            : SimulatedDofs.Except(Motions).ElementAtOrDefault(Motions.Take(cue.Motion).Except(SimulatedDofs).Count());
        double[] others = cue.Second is { } second ? AsIntent(second, timeS) : new double[SimulatedDofs.Length];
        return [.. SimulatedDofs.Zip(others, (each, other) => each == dof ? cue.LevelAt(timeS) : other)];
    }

    internal Annotation Annotate(Cue cue) => new(cue.OnsetS, Cue.DurationS, "cue " + Describe(cue));
}
