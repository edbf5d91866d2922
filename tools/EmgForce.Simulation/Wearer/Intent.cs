namespace EmgForce.Simulation.Wearer;

/// <summary>What the wearer is trying to do. Each DoF runs from -1 to 1 of full effort; the default is rest.</summary>
/// <param name="Flexion">Positive flexes the wrist, negative extends it.</param>
/// <param name="Rotation">Positive supinates, negative pronates.</param>
/// <param name="Grasp">Positive closes the hand, negative opens it.</param>
internal readonly record struct Intent(double Flexion, double Rotation, double Grasp)
{
    public static IReadOnlyList<string> DofNames { get; } = ["flexion", "rotation", "grasp"];

    public double this[int dof] => dof switch
    {
        0 => Flexion,
        1 => Rotation,
        2 => Grasp,
        _ => throw new ArgumentOutOfRangeException(nameof(dof)),
    };

    internal static Intent Along(int dof, double effort) =>
        new(dof == 0 ? effort : 0, dof == 1 ? effort : 0, dof == 2 ? effort : 0);

    internal Intent Plus(Intent other) => new(Flexion + other.Flexion, Rotation + other.Rotation, Grasp + other.Grasp);

    internal Intent Times(double factor) => new(Flexion * factor, Rotation * factor, Grasp * factor);

    internal double Dot(Intent other) => Flexion * other.Flexion + Rotation * other.Rotation + Grasp * other.Grasp;
}
