namespace EmgForce.Training.Selection;

/// <summary>Even the smallest model on this many channels is too much for the board.</summary>
internal sealed class MisfitException(string board, int channels, string reason) : Exception(reason)
{
    public string Board => board;

    public int Channels => channels;
}

/// <summary>Trains again with a channel less, for as long as no model fits the board.</summary>
internal static class FewerChannels
{
    public static TrainingResult UntilItFits(
        Recording first, TrainingOptions options, Action<string> note, Func<TrainingOptions, Action<string>, TrainingResult> train)
    {
        bool countAsked = options.Data.Channels is not null;
        HashSet<string> said = [];
        while (true)
        {
            HashSet<string> saidEarlier = [.. said];
            void NoteIfNew(string text)
            {
                lock (said)
                {
                    said.Add(text);
                    if (!saidEarlier.Contains(text))
                    {
                        note(text);
                    }
                }
            }

            try
            {
                return train(options, NoteIfNew);
            }
            catch (MisfitException misfit) when (misfit.Channels > 1)
            {
                bool keepWiring = !countAsked && first.Origin?.Board == misfit.Board;
                int fewer = misfit.Channels - 1;
                note($"No model of {misfit.Channels} channels fits {misfit.Board}: {misfit.Message}. " + (keepWiring
                    ? $"Trying the first {fewer}, which needs no rewiring; --channels {fewer} would choose the best."
                    : $"Trying the best {fewer}."));
                options = options with { Data = options.Data with { Channels = fewer, KeepWiring = keepWiring } };
            }
            catch (MisfitException misfit)
            {
                throw new InputException(
                    $"Even the smallest model, of one channel, does not fit {misfit.Board}: {misfit.Message}. "
                    + "Choose another --model, or an accelerated board.",
                    misfit);
            }
        }
    }
}
