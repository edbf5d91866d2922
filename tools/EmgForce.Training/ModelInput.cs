namespace EmgForce.Training;

/// <summary>Prepares a recording for a trained model.</summary>
internal static class ModelInput
{
    /// <summary>Converts a recording just as the training files were, with the scale that was fixed then.</summary>
    public static BoardSignal Convert(this TrainedModel model, Recording recording, Action<string> note)
    {
        ChannelDescription[] channels = model.Description.Channels;
        IReadOnlyList<Signal> emg = Matching.Emg(recording, model.EmgLabels, "the model", note);
        if (Math.Abs((emg[0].RateHz / model.Description.Source.RateHz) - 1) > 0.1)
        {
            note($"{recording.Name}: its EMG is at {emg[0].RateHz:G6} Hz and the model was trained at "
                + $"{model.Description.Source.RateHz:G6} Hz, so the estimates may be poor.");
        }

        if (Units.VoltsPer(emg[0].Unit) is null != Units.VoltsPer(channels[0].Unit) is null)
        {
            note($"{recording.Name}: its EMG unit '{emg[0].Unit}' is taken to mean the model's '{channels[0].Unit}'.");
        }

        return new BoardSignal(emg, channels, model.Model.Signal.RateHz);
    }
}
