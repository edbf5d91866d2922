namespace EmgForce.Training.Fitting;

/// <summary>A split into examples to fit and examples to judge by. Neighbours overlap, so it is never at random.</summary>
internal sealed record Holdout(Example[] Fitted, Example[] Judged, string Description)
{
    /// <summary>Dropped between the two parts of one file, so that no slow feature spans both.</summary>
    private const int GapHops = 40;

    /// <summary>The last file if there are several of like length, or else the last quarter of each.</summary>
    public static Holdout Split(IReadOnlyList<Example[]> files, string lastName)
    {
        double lastShare = (double)files[^1].Length / files.Sum(file => file.Length);
        if (lastShare is > 0.1 and < 0.6)
        {
            return new Holdout([.. files.SkipLast(1).SelectMany(file => file)], files[^1], lastName);
        }

        static int Cut(Example[] file) => file.Length * 3 / 4;
        return new Holdout(
            [.. files.SelectMany(file => file[..Math.Max(Cut(file) / 2, Cut(file) - GapHops)])],
            [.. files.SelectMany(file => file[Cut(file)..])],
            files.Count == 1 ? "the last quarter of the file" : "the last quarter of each file");
    }
}
