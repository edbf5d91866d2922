using EmgForce.Control.Calibration.Learning;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce adapt</c>: what the button on the limb does, on a recording.</summary>
internal static class AdaptCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = Inputs.Model();
        var file = new Argument<string>("FILE") { Description = "A recording with the model's targets; its first minute is used." };
        var output = new OutputOption("MODEL2", "The adapted model or, if that is no better, a copy of the old one.");
        var command = new Command("adapt", "Run the board's own recalibration on a recording.") { model, file, output };
        var recordings = new RecordingOptions();
        recordings.AddTo(command);
        command.SetAction(parsed =>
        {
            (string modelPath, string path) = (parsed.GetRequiredValue(model), parsed.GetRequiredValue(file));
            string newPath = output.CheckedPath(parsed, modelPath, path);
            var old = Inputs.BoardModel(modelPath);
            Adaptation adaptation = Adapting.Run(old, recordings.Read(parsed, path, terminal, old.EmgLabels), terminal.Note);
            (adaptation.Result is null ? old : new TrainedModel(ModelFile.Write(adaptation.Result))).Save(newPath);
            if (adaptation.NewError < double.MaxValue)
            {
                terminal.Print($"RMS error on the motions held out, where a motionless limb has 100 %: {100 * adaptation.OldError:0} % "
                    + $"with the old model, {100 * adaptation.NewError:0} % adapted.");
            }

            if (adaptation.Result is null)
            {
                terminal.Print($"Kept the old model: {Reason(adaptation.Verdict)}");
                terminal.Print($"Wrote {newPath}, a copy of {modelPath}.");
                return;
            }

            Describe(adaptation, old.Description.Channels, terminal);
            terminal.Print($"Wrote {newPath}, the adapted model.");
        });
        return command;
    }

    private static void Describe(Adaptation adaptation, ChannelDescription[] channels, Terminal terminal)
    {
        foreach ((int index, ChannelDescription channel) in channels.Index().Where(_ => adaptation.Moved))
        {
            int source = adaptation.Placement!.Sources[index];
            double gain = Math.Pow(2, (double)adaptation.Placement.LogGains[index] / FixedMath.Octave);
            terminal.Print(
                $"  {channel.Label}: {(source == index ? "in place" : "now at " + channels[source].Label)}, {gain:0.00} times as strong");
        }

        terminal.Print(
            adaptation.Refitted ? "Its weights are refitted to these motions."
            : adaptation.Moved ? "Its weights are as they were."
            : "Its estimates are as they were, but it no longer takes these motions for another activity or a clench.");
    }

    private static string Reason(Verdict verdict) => verdict switch
    {
        Verdict.TooLittleData => "there is too little to fit and to check. Record rest and each motion twice, held for 2 s each.",
        Verdict.NoEffort => "the muscles were no more active during the motions than at rest. Follow the cues and record again.",
        Verdict.PoorSignal => "an electrode is off, or far weaker or stronger than in training. Check them and record again.",
        Verdict.NoPatterns => "its training data had none of these motions held steady to compare with. Train a new model.",
        Verdict.NotGoodEnough => "neither it nor an adapted one follows these motions. Check the electrodes, or train a new model.",
        _ => "an adapted one is not clearly better, or would move more at rest.",
    };
}
