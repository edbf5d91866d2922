namespace EmgForce.Simulation.Wearer;

/// <summary>How a right forearm is held. The default is level, palm down and pointing north.</summary>
/// <param name="ElevationDegrees">From -90, hanging, to 90, pointing up.</param>
/// <param name="RollDegrees">0 is palm down, 90 thumb up and 180 palm up.</param>
/// <param name="HeadingDegrees">To the left of north.</param>
internal readonly record struct Posture(double ElevationDegrees, double RollDegrees, double HeadingDegrees = 0)
{
    internal bool IsReachable =>
        Math.Abs(ElevationDegrees) <= 90 && Math.Abs(RollDegrees) <= 180 && Math.Abs(HeadingDegrees) <= 180;
}
