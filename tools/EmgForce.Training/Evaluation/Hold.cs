namespace EmgForce.Training.Evaluation;

/// <summary>Rows over which the targets stand still, after a step.</summary>
/// <param name="Start">The row of the step.</param>
/// <param name="Settled">The first row by which wearer and controller have had time to follow.</param>
/// <param name="End">Exclusive.</param>
/// <param name="Target">The effort asked of each DoF.</param>
internal sealed record Hold(int Start, int Settled, int End, double[] Target)
{
    /// <summary>Efforts closer than this are the same.</summary>
    public const double Tolerance = 0.01;

    private const double SettlingS = 0.5;

    public double Effort { get; } = Target.Max(Math.Abs);

    /// <summary>The one asked for most.</summary>
    public int Dof { get; } = Target.Index().MaxBy(target => Math.Abs(target.Item)).Index;

    public int Direction => Math.Sign(Target[Dof]);

    public bool IsRest => Effort < Tolerance;

    public bool AsksFor(int dof) => Math.Abs(Target[dof]) >= Tolerance;

    /// <summary>The holds that last long enough to settle; none if the targets ramp or wander, as a measured force does.</summary>
    public static Hold[] Find(double[][] targets, double rateHz)
    {
        int[] steps = [.. Enumerable.Range(0, targets.Length).Where(row => row > 0 && Differ(targets[row - 1], targets[row]))];
        int settling = (int)(SettlingS * rateHz);
        Hold[] holds = [.. steps.Zip([.. steps.Skip(1), targets.Length])
            .Where(span => span.Second > span.First + settling)
            .Select(span => new Hold(span.First, span.First + settling, span.Second, targets[span.First]))];
        bool mostlyHolds = 2 * holds.Length >= steps.Length;
        return mostlyHolds && !holds.Any(hold => targets[hold.Start..hold.End].Any(row => Differ(row, hold.Target))) ? holds : [];
    }

    private static bool Differ(double[] a, double[] b) => a.Where((value, dof) => Math.Abs(value - b[dof]) > Tolerance).Any();
}
