namespace EmgForce.Training.Fitting;

/// <summary>Finds which value of a target means rest, and how far a full effort is from it.</summary>
internal static class EffortScale
{
    /// <param name="target">Gives the name and unit.</param>
    /// <param name="values">One per hop.</param>
    /// <param name="quietHops">Where the muscles were least active.</param>
    public static TargetDescription Describe(Signal target, double[] values, int[] quietHops)
    {
        // A sensor that was not tared rests away from zero.
        double quiet = quietHops.Select(hop => values[hop]).LowerQuantile(0.5);
        double rest = Math.Abs(quiet) < 0.05 * Reach(values, 0) ? 0 : quiet;
        return new TargetDescription(target.Label, target.Unit, rest, Reach(values, rest));
    }

    /// <summary>Nearly the largest distance from rest, so that one spike does not set the scale.</summary>
    private static double Reach(double[] values, double rest)
    {
        double[] distances = [.. values.Select(value => Math.Abs(value - rest))];
        double reach = distances.LowerQuantile(0.995);
        return reach > 0 ? reach : distances.Max() > 0 ? distances.Max() : 1;
    }
}
