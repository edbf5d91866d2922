using System.Numerics;

namespace EmgForce.Simulation.Wearer;

/// <summary>What carrying the arm does to the EMG. The figures are not measured, and are large on purpose.</summary>
internal static class PostureEffects
{
    private const double WristEffortPerG = 0.35;
    private const double RotationEffortPerG = 0.35;
    private const double FingerEffortPerG = 0.3;
    private const double StiffnessWhenRaised = 0.02;
    private const double StiffnessPerRadianPerS = 0.01;
    private const double PickupPerRoll = 0.08;
    private const double PickupPerElevation = 0.04;

    /// <summary>The effort that only holds the hand against its weight: extensors palm down, flexors palm up.</summary>
    public static Intent Load(this Arm arm)
    {
        Vector3 g = arm.AccelerationG;
        return new Intent(-WristEffortPerG * g.Z, RotationEffortPerG * g.Y, -FingerEffortPerG * g.X).Times(arm.Lift);
    }

    /// <summary>The drive to every muscle that steadies a raised or swinging arm.</summary>
    public static double Stiffness(this Arm arm) =>
        arm.Lift * (StiffnessWhenRaised * (1 + arm.Up.X) / 2 + StiffnessPerRadianPerS * arm.RadiansPerS.Length());

    /// <summary>The socket's weight presses the upper electrodes on, eases the lower ones off and pulls along the arm.</summary>
    public static void Pickup(this Arm arm, Span<double> gains)
    {
        for (int channel = 0; channel < gains.Length; channel++)
        {
            // The first electrode lies over the flexors, on the palm's side.
            (double sine, double cosine) = double.SinCosPi(2.0 * channel / gains.Length);
            double uppermost = -cosine * arm.Up.Z - sine * arm.Up.Y;
            gains[channel] = 1 + arm.Lift * (PickupPerRoll * uppermost + PickupPerElevation * arm.Up.X);
        }
    }
}
