using EmgForce.Bench.Client;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Training;

namespace EmgForce.Bench.Monitoring;

/// <summary>Watches a board without changing what it does.</summary>
public static class BoardMonitor
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMilliseconds(250);

    /// <summary>A snapshot for every decision. A board that makes none, as in some faults, is asked four times a second.</summary>
    /// <exception cref="InputException">The link failed.</exception>
    public static IEnumerable<Snapshot> Watch(BoardClient client, CancellationToken cancel)
    {
        TargetDescription[] targets = client.ReadDescription()?.Targets ?? [];
        BoardInfo info = client.Info();
        client.Subscribe(statusEvery: 1);
        double timeS = 0;
        long hopSamples = int.MaxValue;
        BoardStatus? previous = null;
        while (true)
        {
            var status = client.Next(LongestSilence, cancel) as BoardStatus;
            if (cancel.IsCancellationRequested)
            {
                yield break;
            }

            // After a silence or a reset, the model and the rate may be others.
            long samples = status?.LastSample - previous?.LastSample ?? 0;
            if (status is null || samples < 0 || (previous is not null && previous.Stopped != status.Stopped))
            {
                BoardInfo now = client.Info();
                targets = now.ActiveModel?.Id == info.ActiveModel?.Id ? targets : client.ReadDescription()?.Targets ?? [];
                info = now;
            }

            // Levels are sums over a hop, whose length shows as the shortest step between two decisions.
            hopSamples = samples > 0 ? Math.Min(hopSamples, samples) : hopSamples;
            previous = status;
            if (status is null || hopSamples < int.MaxValue)
            {
                timeS += status is null ? LongestSilence.TotalSeconds : Math.Max(0.0, samples) / (info.FrontEnd.Layout?.RateHz ?? info.RateHz);
                yield return Describe(Math.Round(timeS, 4), status ?? info.Status, targets, info.FrontEnd.PicovoltsPerCount / 1e6 / hopSamples);
            }
        }
    }

    private static Snapshot Describe(double timeS, BoardStatus status, TargetDescription[] targets, double microvoltsPerLevel)
    {
        return new Snapshot(
            timeS,
            status,
            [.. targets.Take(status.Estimates.Length).Select((target, dof) => new DofReading(
                target.Name,
                target.Unit,
                target.ValueOf(status.Estimates[dof]),
                (double)status.Estimates[dof] / Effort.Full,
                (double)status.Commands[dof] / Effort.Full))],
            [.. status.Levels.Zip(status.Conditions, (level, condition) => new ChannelReading(level * microvoltsPerLevel, condition))]);
    }
}
