namespace EmgForce.Training.Selection;

/// <summary>Looks for the channels with the least validation error.</summary>
internal static class ChannelSearch
{
    private const int MostSwapRounds = 3;
    private const double LeastGain = 1e-4;

    /// <summary>Forward selection: each channel is the best to add to those before it. Flat ones and copies come last.</summary>
    public static int[] Rank(ValidationError error, int count)
    {
        List<int> chosen = [];
        while (chosen.Count < count)
        {
            chosen.Add(BestToAdd(error, chosen).Channel);
        }

        return [.. chosen];
    }

    /// <summary>The ranking's first few, with any of them swapped for another while that helps.</summary>
    public static int[] Best(ValidationError error, int count)
    {
        int[] chosen = Rank(error, count);
        double least = error.Of(chosen), before = double.MaxValue;
        for (int round = 0; round < MostSwapRounds && least < before; round++)
        {
            before = least;
            for (int place = 0; place < count; place++)
            {
                (int channel, double swapped) = BestToAdd(error, [.. chosen.Where((_, other) => other != place)]);
                if (swapped < least - LeastGain)
                {
                    (chosen[place], least) = (channel, swapped);
                }
            }
        }

        return chosen;
    }

    private static (int Channel, double Error) BestToAdd(ValidationError error, List<int> chosen) =>
        Enumerable.Range(0, error.Live.Length).Except(chosen)
            .Select(channel => (Channel: channel, Error: error.Of(chosen.Append(channel))))
            .MinBy(trial => (!error.Live[trial.Channel], trial.Error));
}
