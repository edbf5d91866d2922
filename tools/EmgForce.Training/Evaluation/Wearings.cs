namespace EmgForce.Training.Evaluation;

/// <summary>How a model that was fitted without one wearing's files does on them.</summary>
/// <param name="Files">Their places among the training files.</param>
/// <param name="R2">The mean over the targets that vary in them.</param>
internal sealed record WearingScore(int[] Files, double? R2);

/// <summary>Tells people, or placements of the electrodes, apart by how each motion spreads over the channels.</summary>
internal static class Wearings
{
    /// <summary>In natural logarithms of amplitude. docs/guides/train.md gives the distances that real files show.</summary>
    private const double Apart = 0.33;
    private const double LeastMotionS = 1;
    private const double StrongEffort = 0.5;
    private const int MostHeldOut = 3;

    /// <summary>Holds out each of the last few wearings in turn; none if there is only one.</summary>
    public static WearingScore[] HoldOut(Candidate candidate, int[][] wearings) => wearings.Length < 2 ? [] :
    [
        .. wearings.TakeLast(MostHeldOut).AsParallel().AsOrdered().Select(held =>
        {
            Example[][] files = candidate.Training.Files;
            var fold = new Holdout(
                [.. files.Where((_, file) => !held.Contains(file)).SelectMany(file => file)],
                [.. held.SelectMany(file => files[file])],
                null);
            var without = new Candidate(candidate.Method, candidate.Training, [fold], candidate.Augmentation);
            return new WearingScore(held, without.Validate(1).R2);
        }),
    ];

    /// <summary>The files, grouped so that no two groups have files that look alike. A file without motion is in no group.</summary>
    public static int[][] Find(IReadOnlyList<Example[]> files, double hopS)
    {
        Dictionary<int, double[]>[] spreads = [.. files.Select(file => Spreads(file, hopS))];
        List<int[]> groups = [];
        foreach (int file in Enumerable.Range(0, files.Count).Where(file => spreads[file].Count > 0))
        {
            ILookup<bool, int[]> alike = groups.ToLookup(group => group.Any(other => Distance(spreads[file], spreads[other]) < Apart));
            groups = [.. alike[false], [.. alike[true].SelectMany(group => group).Append(file).Order()]];
        }

        return [.. groups];
    }

    /// <summary>Files that share no motion show no difference.</summary>
    private static double Distance(Dictionary<int, double[]> one, Dictionary<int, double[]> other) => one.Keys.Where(other.ContainsKey)
        .Select(motion => Math.Sqrt(one[motion].Zip(other[motion], (a, b) => (a - b) * (a - b)).Average())).DefaultIfEmpty(0).Average();

    /// <summary>By motion, the logarithm of each channel's waveform length, less their mean so that strength does not count.</summary>
    private static Dictionary<int, double[]> Spreads(Example[] file, double hopS) => file.GroupBy(Motion)
        .Where(motion => motion.Key != 0 && motion.Count() * hopS >= LeastMotionS)
        .ToDictionary(motion => motion.Key, motion =>
        {
            int channels = motion.First().Sums!.Channels;
            double[] levels = [.. Enumerable.Range((int)SumKind.Length * channels, channels)
                .Select(place => Math.Log(1 + motion.Average(example => (double)example.Sums!.Values[place])))];
            double mean = levels.Average();
            return Array.ConvertAll(levels, level => level - mean);
        });

    /// <summary>A digit from -2 to 2 for each DoF. Light efforts stand apart, since the noise floor flattens their spread.</summary>
    private static int Motion(Example example) => example.Efforts.Aggregate(0, (motion, effort) =>
        (5 * motion) + (Math.Sign(effort) * (Math.Abs(effort) >= StrongEffort ? 2 : Math.Abs(effort) >= ShapingFit.Firm ? 1 : 0)));
}
