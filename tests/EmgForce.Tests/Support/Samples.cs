using System.Collections.Concurrent;
using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Training;

namespace EmgForce.Tests.Support;

/// <summary>Synthetic sessions and the models trained on them, made once for all tests.</summary>
internal static class Samples
{
    private static readonly Lazy<Recording> TrainingSession = new(() => SyntheticRecording.Make(CueScript.Singles(1), 1));
    private static readonly Lazy<Recording> TestSession = new(() => SyntheticRecording.Make(CueScript.Singles(2), 2));
    private static readonly ConcurrentDictionary<string, Lazy<TrainingResult>> Results = new();

    public static Recording Training => TrainingSession.Value;

    public static Recording Test => TestSession.Value;

    public static TrainingResult Trained(string kind) =>
        Results.GetOrAdd(kind, _ => new(() => Trainer.Train([Training], new TrainingOptions { Kind = kind }, Ignore))).Value;

    public static void Ignore(string note)
    {
    }

    /// <summary>A copy with each signal of one role replaced, or dropped where the change gives null.</summary>
    public static Recording With(this Recording recording, SignalRole role, Func<Signal, Signal> change) =>
        recording with { Signals = [.. recording.Signals.Select(s => s.Role == role ? change(s) : s).Where(s => s is not null)] };

    public static Signal Map(this Signal signal, Func<float, int, float> change) =>
        signal with { Samples = [.. signal.Samples.Select(change)] };

    public static Recording First(this Recording recording, double seconds) =>
        recording with { Signals = [.. recording.Signals.Select(s => s with { Samples = s.Samples[..(int)(seconds * s.RateHz)] })] };

    /// <summary>Saves a table, with the targets held to the rate of the EMG.</summary>
    public static string SaveAs(this Recording recording, string path)
    {
        Signal emg = recording.Signals[0];
        RecordingWriter.Write(
            recording.With(SignalRole.Target, target => target with
            {
                RateHz = emg.RateHz,
                Samples = [.. emg.Samples.Select((_, n) => (float)EmgForce.Training.Evaluation.Scoring.ValueAt(target, n / emg.RateHz))],
            }),
            path);
        return path;
    }
}
