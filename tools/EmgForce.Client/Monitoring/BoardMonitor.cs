using EmgForce.Models;

namespace EmgForce.Client.Monitoring;

/// <summary>Watches a board without changing what it does.</summary>
internal static class BoardMonitor
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMilliseconds(250);

    /// <summary>A snapshot for every decision, and several a second from a board that makes none, as in some faults.</summary>
    /// <exception cref="InputException">The link failed.</exception>
    public static IEnumerable<Snapshot> Watch(BoardClient client, CancellationToken cancel)
    {
        TargetDescription[] targets = client.ReadDescription()?.Targets ?? [];
        BoardInfo info = client.Info();
        client.Subscribe(statusEvery: 1);
        client.SkipWaiting();
        double timeS = 0, stalledS = 0;
        long hopSamples = int.MaxValue;
        BoardStatus? previous = null;
        while (true)
        {
            Telemetry? next = client.Next(LongestSilence, cancel);
            if (cancel.IsCancellationRequested)
            {
                yield break;
            }

            if (next is not (null or BoardStatus))
            {
                continue;
            }

            var status = next as BoardStatus;
            long samples = status?.LastSample - previous?.LastSample ?? 0;
            if (samples > 0)
            {
                // Levels are sums over a hop, whose length shows as the shortest step between two decisions.
                hopSamples = Math.Min(hopSamples, samples);
                timeS += Math.Max(0, (double)samples / (info.FrontEnd.Layout?.RateHz ?? info.RateHz) - stalledS);
                stalledS = 0;
            }

            // Without decisions, only the board's uptime tells the time; and afterwards the model may be another.
            if (samples <= 0 || previous!.State != status!.State)
            {
                BoardInfo now = client.Info();
                bool sameModel = (now.TrialModel ?? now.ActiveModel)?.Id == (info.TrialModel ?? info.ActiveModel)?.Id;
                targets = sameModel ? targets : client.ReadDescription()?.Targets ?? [];
                double passedS = samples > 0
                    ? 0 : Math.Clamp((now.UptimeUs - info.UptimeUs) / 1e6, 0, LongestSilence.TotalSeconds);
                (info, timeS, stalledS) = (now, timeS + passedS, stalledS + passedS);
            }

            if (status is null || previous is not null)
            {
                double microvoltsPerLevel = info.FrontEnd.PicovoltsPerCount / 1e6 / hopSamples;
                yield return Describe(Math.Round(timeS, 4), status ?? info.Status, targets, microvoltsPerLevel);
            }

            previous = status ?? previous;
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
            [.. status.Levels.Zip(status.Conditions, (level, condition) =>
                new ChannelReading(level * microvoltsPerLevel, condition))]);
    }
}
