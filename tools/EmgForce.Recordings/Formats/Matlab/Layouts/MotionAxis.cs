namespace EmgForce.Recordings.Formats.Matlab.Layouts;

/// <summary>One signed DoF, and the named motions that drive it each way.</summary>
internal sealed record MotionAxis(string Label, string Positive, string? Negative)
{
    private const int MostDofs = 6;
    private const int MostMotions = 64;

    // The first of each pair is positive.
    private static readonly string[][] Opposites =
    [
        ["close", "open"], ["flex", "extend"], ["flex", "ext"], ["flexion", "extension"], ["supination", "pronation"],
        ["dorsiflexion", "plantarflexion"], ["inversion", "eversion"], ["abduc", "adduc"], ["abduction", "adduction"],
        ["radial", "ulnar"], ["curl", "stretch"], ["in", "out"],
    ];

    // The names that this project's own recordings use.
    private static readonly MotionAxis[] Usual =
        [new("grasp", "Close Hand", "Open Hand"), new("flexion", "Flex Hand", "Extend Hand"), new("rotation", "Supination", "Pronation")];

    /// <param name="motions">Each a name, or several joined by plus signs.</param>
    public static List<MotionAxis> Of(string[] motions)
    {
        List<string> left =
            [.. motions.SelectMany(Parts).Where(part => !IsRest(part)).Distinct(StringComparer.OrdinalIgnoreCase).Take(MostMotions)];
        List<MotionAxis> axes = [];
        while (left is [string motion, ..])
        {
            MotionAxis axis = Array.Find(Usual, usual => usual.SignIn(motion) != 0)
                ?? left.Select(other => Opposed(motion, other) ?? Opposed(other, motion)).FirstOrDefault(pair => pair is not null)
                ?? new MotionAxis(motion, motion, null);
            axes.Add(axis);
            left.RemoveAll(other => other == motion || axis.SignIn(other) != 0);
        }

        // Grips that are never made together can share a DoF, which beats leaving one out.
        List<MotionAxis> single = axes.FindAll(axis =>
            axis.Negative is null && motions.All(motion => axis.SignIn(motion) == 0 || Parts(motion).Length == 1));
        for (bool helps = axes.Count - (single.Count / 2) <= MostDofs; helps && axes.Count > MostDofs;
            single.RemoveRange(single.Count - 2, 2))
        {
            axes[axes.IndexOf(single[^2])] = Pair(single[^2].Label, single[^1].Label);
            axes.Remove(single[^1]);
        }

        return axes;
    }

    public int SignIn(string motion) => (Has(motion, Positive) ? 1 : 0) - (Has(motion, Negative) ? 1 : 0);

    public override string ToString() => Negative is null ? Label : $"{Label} (+{Positive}, -{Negative})";

    private static string[] Parts(string motion) =>
        motion.Split('+', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static bool Has(string motion, string? part) => Parts(motion).Contains(part, StringComparer.OrdinalIgnoreCase);

    private static bool IsRest(string motion) => motion.ToLowerInvariant() is "rest" or "relax" or "no movement" or "no motion";

    private static MotionAxis Pair(string positive, string negative) => new($"{positive}/{negative}", positive, negative);

    private static MotionAxis? Opposed(string positive, string negative)
    {
        string[] first = positive.ToLowerInvariant().Split(' '), second = negative.ToLowerInvariant().Split(' ');
        return first.Length == second.Length && first.Zip(second).Where(words => words.First != words.Second).ToArray() is [var differing]
            && Opposites.Any(pair => (pair[0], pair[1]) == differing) ? Pair(positive, negative) : null;
    }
}
