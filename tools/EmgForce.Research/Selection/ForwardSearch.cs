namespace EmgForce.Research.Selection;

/// <summary>A candidate and its score: in a search, the error of it and all those before it.</summary>
internal readonly record struct SearchStep(int Candidate, double Score);

internal static class ForwardSearch
{
    /// <summary>Less than this is no gain, so that a copy of a chosen candidate is not taken.</summary>
    private const double LeastGain = 1e-4;

    /// <summary>Adds the best candidate, step by step.</summary>
    /// <param name="candidates">How many there are.</param>
    /// <param name="error">Of a set of them.</param>
    /// <param name="patience">It stops when this many steps together gain nothing: 1 is plain forward selection, 2 is MSFS.</param>
    /// <param name="count">If given, it takes this many whatever they gain.</param>
    /// <param name="most">Otherwise it takes no more than this.</param>
    public static SearchStep[] Run(int candidates, Func<int[], double> error, int patience, int? count, int most)
    {
        List<SearchStep> steps = [];
        while (steps.Count < (count ?? Math.Min(candidates, most)))
        {
            int[] chosen = [.. steps.Select(step => step.Candidate)];
            SearchStep[] trials = [.. Enumerable.Range(0, candidates).Except(chosen).ToArray().AsParallel().AsOrdered()
                .Select(candidate => new SearchStep(candidate, error([.. chosen, candidate])))];
            steps.Add(trials.MinBy(trial => trial.Score));
            if (count is null && steps.Count > patience && steps[^1].Score > steps[^(patience + 1)].Score - LeastGain)
            {
                break;
            }
        }

        return count is null ? UpToTheBest([.. steps]) : [.. steps];
    }

    /// <summary>The first of a ranking: as many as asked, or else as many as give the least error.</summary>
    public static SearchStep[] Along(int[] ranking, Func<int[], double> error, int? count)
    {
        SearchStep[] steps =
            [.. ranking.Take(count ?? ranking.Length).Select((one, place) => new SearchStep(one, error(ranking[..(place + 1)])))];
        return count is null ? UpToTheBest(steps) : steps;
    }

    private static SearchStep[] UpToTheBest(SearchStep[] steps)
    {
        double least = steps.Min(step => step.Score);
        return steps[..(1 + Array.FindIndex(steps, step => step.Score < least + LeastGain))];
    }
}
