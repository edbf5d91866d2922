namespace EmgForce.Bench.Reaching;

/// <param name="Seconds">Until the cursor entered the target to stay, or the time ran out.</param>
/// <param name="PathEfficiency">The straight line to where the cursor ended, as a share of its path.</param>
/// <param name="Overshoots">How often the cursor left the target again.</param>
internal sealed record ReachAttempt(ReachTarget Target, bool Reached, double Seconds, double PathEfficiency, int Overshoots);

/// <param name="CompletionRate">From 0 to 1.</param>
/// <param name="ThroughputBitsPerS">The mean over the targets reached; null without any.</param>
/// <param name="PathEfficiency">From 0 to 1, likewise.</param>
/// <param name="Overshoots">Per target, reached or not.</param>
internal sealed record ReachScore(
    int Targets, int Reached, double CompletionRate, double? ThroughputBitsPerS, double? PathEfficiency, double Overshoots)
{
    public static ReachScore Of(IReadOnlyList<ReachAttempt> attempts)
    {
        ReachAttempt[] reached = [.. attempts.Where(attempt => attempt.Reached)];
        double count = Math.Max(1, attempts.Count);
        return new ReachScore(
            attempts.Count, reached.Length, reached.Length / count,
            reached.Average(attempt => (double?)attempt.Target.Bits / attempt.Seconds),
            reached.Average(attempt => (double?)attempt.PathEfficiency),
            attempts.Sum(attempt => attempt.Overshoots) / count);
    }
}
