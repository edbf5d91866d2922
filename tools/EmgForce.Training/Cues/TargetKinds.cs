namespace EmgForce.Training.Cues;

/// <summary>Tells cues from measured force. A cue comes before the EMG and a force after it, so one model cannot learn both.</summary>
internal static class TargetKinds
{
    private const double ReachS = 0.1;
    private const double StraightWithin = 2e-4;
    private const double ActiveBeyond = 0.05;
    private const double LeastStraightShare = 0.4;

    /// <summary>Enough for each tenth of full effort, both ways, and rest.</summary>
    private const int MostCueLevels = 21;
    private static readonly string[] ForceUnits = ["N", "mN", "kN", "Nm", "kg", "kgf", "lb", "lbf"];

    /// <summary>The kind of all the targets.</summary>
    public static TargetKind Of(IReadOnlyList<Recording> recordings, IReadOnlyList<Signal>[] targets)
    {
        (TargetKind? Kind, string Name)[] found = [.. recordings.SelectMany(
            (recording, file) => targets[file].Select(target => (Of(recording, target), $"'{target.Label}' in {recording.Name}")))];
        string? Example(TargetKind kind) => found.FirstOrDefault(target => target.Kind == kind).Name;
        return (Example(TargetKind.Cue), Example(TargetKind.Force)) switch
        {
            (null, _) => TargetKind.Force,
            (_, null) => TargetKind.Cue,
            var (cue, force) => throw new InputException(
                $"{cue} looks like a cue and {force} like a measured force, and one model cannot learn both. "
                + "Train them apart or, if they are of one kind, say which with --target-kind cue or --target-kind force."),
        };
    }

    public static bool AreCues(Recording recording, IReadOnlyList<Signal> targets) =>
        targets.Select(target => Of(recording, target)).OfType<TargetKind>().Distinct().SequenceEqual([TargetKind.Cue]);

    /// <returns>Null for a constant, which could be either.</returns>
    private static TargetKind? Of(Recording recording, Signal target)
    {
        float[] samples = target.Samples;
        if (!samples.AsSpan().ContainsAnyExcept(samples[0]))
        {
            return null;
        }

        // The recorder annotates cues beside a measured force too, but gives only the force a unit.
        bool ours = recording.Origin is not null;
        if (ForceUnits.Contains(target.Unit) || (ours && target.Unit.Length > 0))
        {
            return TargetKind.Force;
        }

        bool announced = ours && recording.Annotations.Any(mark => mark.Text.StartsWith($"cue {target.Label} ", StringComparison.Ordinal));
        return announced || HasFewLevels(samples) || IsDrawnWithARuler(target) ? TargetKind.Cue : TargetKind.Force;
    }

    /// <summary>A coarse sensor may have as few, but passes through them in turn. On and off, either way, is always a cue.</summary>
    private static bool HasFewLevels(float[] samples)
    {
        float[] levels = [.. samples.Distinct().Take(MostCueLevels + 1).Order()];
        if (levels.Length > MostCueLevels)
        {
            return false;
        }

        int[] steps = [.. samples.Zip(samples.Skip(1))
            .Select(pair => Math.Abs(Array.BinarySearch(levels, pair.First) - Array.BinarySearch(levels, pair.Second)))
            .Where(step => step > 0)];
        return levels.Length <= 3 || 4 * steps.Count(step => step > 1) >= steps.Length;
    }

    /// <summary>No muscle holds a level or a ramp exactly. Rest does not count, since a sensor may well read a clean zero.</summary>
    private static bool IsDrawnWithARuler(Signal target)
    {
        float[] samples = target.Samples;
        double rest = samples.MinBy(Math.Abs), range = (double)samples.Max() - samples.Min();
        int reach = Math.Max(1, (int)(ReachS * target.RateHz)), active = 0, straight = 0;
        for (int at = reach; at < samples.Length - reach; at += 1 + (reach / 10))
        {
            if (Math.Abs(samples[at] - rest) > ActiveBeyond * range)
            {
                double slope = (samples[at + reach] - samples[at - reach]) / (2.0 * reach);
                int offset = -reach;
                while (offset <= reach && Math.Abs(samples[at + offset] - samples[at] - (slope * offset)) <= StraightWithin * range)
                {
                    offset++;
                }

                active++;
                straight += offset > reach ? 1 : 0;
            }
        }

        return straight >= LeastStraightShare * active;
    }
}
