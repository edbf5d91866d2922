namespace EmgForce.Training.Fitting;

/// <summary>A split into examples to fit and examples to judge by. Neighbours overlap, so it is never at random.</summary>
internal sealed record Holdout(Example[] Fitted, Example[] Judged, int? File)
{
    /// <summary>Dropped between the two parts of one file, so that no slow feature spans both.</summary>
    private const int GapHops = 40;
    private const int MostFileFolds = 3;
    private const int Blocks = 4;

    /// <summary>Each of the last three files, if there are several of like length; or else each quarter of every file.</summary>
    public static Holdout[] Folds(IReadOnlyList<Example[]> files)
    {
        double total = files.Sum(file => file.Length);
        int[] last = [.. Enumerable.Range(0, files.Count).TakeLast(MostFileFolds)];
        if (last.All(index => files[index].Length / total is > 0.1 and < 0.7))
        {
            return [.. last.Select(held =>
                new Holdout([.. files.Where((_, index) => index != held).SelectMany(file => file)], files[held], held))];
        }

        return [.. Enumerable.Range(0, Blocks).Select(block =>
        {
            int Edge(Example[] file, int at) => file.Length * at / Blocks;
            int Gap(Example[] file) => Math.Min(GapHops, file.Length / 16);
            return new Holdout(
                [.. files.SelectMany(file =>
                    file.Take(Edge(file, block) - Gap(file)).Concat(file.Skip(Edge(file, block + 1) + Gap(file))))],
                [.. files.SelectMany(file => file[Edge(file, block)..Edge(file, block + 1)])],
                null);
        })];
    }
}
