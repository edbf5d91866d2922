namespace EmgForce.Training.Selection;

/// <summary>Decides which electrode goes to which input, when there are too many.</summary>
internal static class ChannelChoice
{
    private const int MostChannels = 512;
    private const double LeastUsefulS = 1;

    /// <returns>For each input of the board, the index of its channel in the recording.</returns>
    public static int[] Make(Recording first, string[] labels, int count, bool keepWiring, Func<Envelopes[]> envelopes, Action<string> note)
    {
        if (keepWiring)
        {
            return [.. Enumerable.Range(0, count)];
        }

        CheckLimit(first);
        note($"Choosing the best {count} of {labels.Length} channels...");
        return Wire(ChannelSearch.Best(Judge(first, envelopes()), count));
    }

    public static void CheckLimit(Recording recording)
    {
        if (recording.WithRole(SignalRole.Emg).Count is > MostChannels and int channels)
        {
            throw new InputException(
                $"{recording.Name} has {channels} EMG channels, and the limit is {MostChannels}. Choose some with --emg.");
        }
    }

    public static ValidationError Judge(Recording first, Envelopes[] files)
    {
        if (files.Sum(file => file.Useful.Length) * Envelopes.BlockS < LeastUsefulS)
        {
            throw new InputException(
                $"{first.Name} has too little good signal to choose channels by. Check the electrodes and record again.");
        }

        return new ValidationError(files);
    }

    /// <summary>An electrode that is already on one of the inputs stays there.</summary>
    private static int[] Wire(int[] chosen)
    {
        var moving = new Queue<int>(chosen.Where(channel => channel >= chosen.Length).Order());
        return [.. Enumerable.Range(0, chosen.Length).Select(input => chosen.Contains(input) ? input : moving.Dequeue())];
    }
}
