namespace EmgForce.Recordings.Roles;

internal static class DistinctLabels
{
    /// <summary>Names the nameless and numbers repeats, so that a label finds one signal in any letter case.</summary>
    public static void Apply(Signal[] signals, List<string> notes)
    {
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        List<int> clashes = [];
        for (int index = 0; index < signals.Length; index++)
        {
            if (signals[index].Label.Length == 0 || !taken.Add(signals[index].Label))
            {
                clashes.Add(index);
            }
        }

        foreach (int index in clashes)
        {
            string old = signals[index].Label;
            string label = old.Length == 0 ? $"signal {index + 1}" : old;
            string stem = label;
            for (int copy = 2; !taken.Add(label); copy++)
            {
                label = $"{stem} #{copy}";
            }

            signals[index] = signals[index] with { Label = label };
        }

        if (clashes.Count > 0)
        {
            string labels = Phrases.List(clashes.Select(index => signals[index]));
            notes.Add($"Missing or repeated labels were replaced with: {labels}.");
        }
    }
}
