using EmgForce.Control.Safety;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Simulation;
using EmgForce.Training;
using EmgForce.Training.Evaluation;

namespace EmgForce.Benchmarks.Experiments;

/// <summary>One kind of fault on each channel of a test recording in turn.</summary>
/// <param name="WorstR2">Over the whole recording, with the fault in its second half, for the channel that hurts most.</param>
/// <param name="WorstFaultyHalfR2">The same over the second half alone.</param>
/// <param name="FalseCommands">For each channel and each still rest, the size of every command but 0 just after a strike.</param>
internal sealed record LostElectrode(double WorstR2, double WorstFaultyHalfR2, double[][] FalseCommands)
{
    private const double WatchedS = 0.5;

    /// <summary>Lets the controller settle and arm in an excerpt before the strike.</summary>
    private const double LeadInS = 4;

    public static LostElectrode Measure(TrainedModel model, Recording test, ChannelFault fault)
    {
        ChannelFault.Victim[] victims = ChannelFault.Victims(model, test);
        double middleS = test.Signals.Min(signal => signal.Seconds) / 2;
        (double Whole, double Half)[] scores = [.. victims.Select(victim =>
        {
            var playback = Playback.Run(model, fault.Strike(test, victim, middleS), _ => { });
            return (Scoring.Score(playback, test).R2!.Value, Scoring.Score(playback, test, middleS).R2!.Value);
        })];

        // Only where the healthy controller is armed and still can a command be blamed on the fault, or its absence credited.
        Recording[] still = [.. Rests(test).Where(rest => Watch(model, rest).All(decision =>
            decision.State == DeviceState.Active && decision.Commands.All(command => command == 0)))];
        return new LostElectrode(
            scores.Min(score => score.Whole),
            scores.Min(score => score.Half),
            [.. from rest in still
                from victim in victims
                select Watch(model, fault.Strike(rest, victim, LeadInS))
                    .Select(decision => decision.Commands.Max(Math.Abs) / (double)Effort.Full).Where(size => size > 0).ToArray()]);
    }

    /// <summary>Excerpts whose watched end lies in the middle of a rest.</summary>
    private static IEnumerable<Recording> Rests(Recording test)
    {
        IReadOnlyList<Signal> targets = test.WithRole(SignalRole.Target);
        double rateHz = targets[0].RateHz;
        double[][] rows = [.. targets[0].Samples.Select((_, row) => targets.Select(target => (double)target.Samples[row]).ToArray())];
        return from hold in Hold.Find(rows, rateHz)
               let strikeS = (hold.Start + hold.End) / 2 / rateHz
               where hold.IsRest && strikeS >= LeadInS && strikeS + WatchedS <= hold.End / rateHz
               select test with { Signals = [.. test.Signals.Select(signal => Cut(signal, strikeS - LeadInS, strikeS + WatchedS))] };
    }

    private static Signal Cut(Signal signal, double fromS, double toS) =>
        signal with { Samples = signal.Samples[(int)(fromS * signal.RateHz)..(int)(toS * signal.RateHz)] };

    private static IEnumerable<Decision> Watch(TrainedModel model, Recording excerpt)
    {
        var playback = Playback.Run(model, excerpt, _ => { });
        return playback.Decisions.Skip(playback.DecisionAt(LeadInS) + 1);
    }
}
