using System.Collections.Concurrent;
using EmgForce.Models;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Training;

namespace EmgForce.Tests.Nano;

/// <summary>One model file of each kind that the trainer offers, fitted once to the synthetic wearer.</summary>
internal static class BoardModels
{
    private static readonly ConcurrentDictionary<string, Lazy<byte[]>> Trained = new();

    public static string[] Kinds { get; } = [.. Trainer.Kinds];

    public static byte[] Of(string kind) => Trained.GetOrAdd(kind, new Lazy<byte[]>(() => Train(kind))).Value;

    private static byte[] Train(string kind)
    {
        // Both shapes of the stock profile, and the longer filter of a faster board.
        (int rateHz, int channels) = kind switch { "loglinear" => (500, 4), "ridge" => (1000, 8), _ => (250, 8) };
        var recording = SyntheticRecording.Make(
            CueScript.Singles(seed: 1, passes: 2), seed: 1, rateHz, new WearerSettings { Channels = channels });
        Model model = Trainer.Train([recording], new TrainingOptions { Kind = kind }, _ => { }).Model.Model;

        // These go onto stock boards at full size, which leaves no room for a full intent model or for tracking the cuff.
        if (kind is "mlp" or "tcn")
        {
            model = model.With(intent: Trial.Trusting(model.Inputs, units: 2));
            model.Ring = null;
        }

        return ModelFile.Write(model);
    }
}
