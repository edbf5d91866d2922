using System.Numerics.Tensors;
using EmgForce.Recordings;
using EmgForce.Training;
using EmgForce.Training.Signals;

namespace EmgForce.Benchmarks.Experiments;

/// <summary>A way for an electrode to fail, applied to a recording so that the controller is told nothing.</summary>
/// <param name="Name">For tables.</param>
/// <param name="Meaning">For the docs.</param>
/// <param name="Spoil">What a recorded value becomes, given the channel and the time.</param>
internal sealed record ChannelFault(string Name, string Meaning, Func<ChannelFault.Victim, double, double, double> Spoil)
{
    public static ChannelFault[] All { get; } =
    [
        new("flat", "zero", (_, _, _) => 0),
        new("railed", "at the converter's limit", (victim, _, _) => (1 << 23) / victim.CountsPerUnit),
        new("stuck", "at the channel's largest recorded value, as when an amplifier ahead of the converter rails",
            (victim, _, _) => victim.Peak),
        new("mains with harmonics", "50 mV at the converter added, 0.2 Hz off the notch, with 10 % third and 5 % fifth harmonic",
            (victim, value, timeS) => value + (0.05 / AmplifierScale.VoltsPerCount / victim.CountsPerUnit * Hum(victim, timeS))),
        new("pure mains", "a sine added, on the notch, as tall as the channel's largest recorded value",
            (victim, value, timeS) => value + (victim.Peak * Math.Sin(Math.Tau * victim.MainsHz * timeS))),
    ];

    /// <summary>The model's channels, as they are in a whole, healthy recording.</summary>
    public static Victim[] Victims(TrainedModel model, Recording recording) =>
        [.. model.Description.Channels.Select(channel => new Victim(
            channel.Label,
            channel.CountsPerUnit,
            Math.Abs(TensorPrimitives.MaxMagnitude<float>(recording.Signals.Single(signal => signal.Label == channel.Label).Samples)),
            model.Description.MainsHz))];

    public Recording Strike(Recording recording, Victim victim, double fromS)
    {
        Signal Spoiled(Signal signal) => signal with
        {
            Samples = [.. signal.Samples.Select((value, n) =>
                n < fromS * signal.RateHz ? value : (float)Spoil(victim, value, n / signal.RateHz))],
        };
        return recording with { Signals = [.. recording.Signals.Select(s => s.Label == victim.Label ? Spoiled(s) : s)] };
    }

    private static double Hum(Victim victim, double timeS)
    {
        double phase = Math.Tau * (victim.MainsHz + 0.2) * timeS;
        return Math.Sin(phase) + (0.1 * Math.Sin(3 * phase)) + (0.05 * Math.Sin(5 * phase));
    }

    internal sealed record Victim(string Label, double CountsPerUnit, double Peak, int MainsHz);
}
