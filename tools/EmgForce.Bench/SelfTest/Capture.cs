using EmgForce.Bench.Client;
using EmgForce.Devices.Ads1299;

namespace EmgForce.Bench.SelfTest;

/// <summary>What a board sent over some seconds of its own clock, so that a busy computer changes no verdict.</summary>
internal sealed record Capture(BoardInfo Start, BoardInfo End, IReadOnlyList<Telemetry> Received)
{
    private const double LongestStartS = 5;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    public IEnumerable<SampleBlock> Blocks => Received.OfType<SampleBlock>();

    /// <summary>Restarts the front end on an input, and waits until that has worked or failed.</summary>
    public static BoardInfo Switch(BoardClient client, InputMode input, CancellationToken cancel)
    {
        client.Bench(input);
        BoardInfo info = client.Info();
        double endUs = info.UptimeUs + LongestStartS * 1e6;
        while (info.FrontEnd is { State: not FrontEndState.Running, Failure.Fault: FrontEndFault.None } && info.UptimeUs < endUs)
        {
            cancel.WaitHandle.WaitOne(20);
            cancel.ThrowIfCancellationRequested();
            info = client.Info();
        }

        return info;
    }

    public static Capture Take(BoardClient client, double seconds, CancellationToken cancel)
    {
        // Until a hop has been decided, the board's sample index is that of the input before.
        double giveUpUs = client.Info().UptimeUs + seconds * 1e6;
        while (client.Next(Pause, cancel) is var first and not BoardStatus && (first is not null || client.Info().UptimeUs < giveUpUs))
        {
            cancel.ThrowIfCancellationRequested();
        }

        BoardInfo start = client.Info();
        List<Telemetry> received = [];
        long samples = 0;
        double askAtS = seconds;
        while (true)
        {
            Telemetry? next = client.Next(Pause, cancel);
            cancel.ThrowIfCancellationRequested();
            if (next is not null)
            {
                received.Add(next);
                samples += (next as SampleBlock)?.Length ?? 0;
            }

            if (next is null || samples >= askAtS * start.RateHz)
            {
                askAtS += next is null ? 0 : seconds / 8;
                BoardInfo end = client.Info();
                double tookS = (end.UptimeUs - start.UptimeUs) / 1e6;
                if (tookS < 0 || tookS >= (samples >= seconds * start.RateHz ? seconds : 2 * seconds))
                {
                    return new Capture(start, end, received);
                }
            }
        }
    }

    /// <summary>Each channel's real samples, without the first tenth of a second, in which the input settles.</summary>
    public double[][] Microvolts() =>
    [
        .. Enumerable.Range(0, Start.Channels).Select(channel => Blocks
            .SelectMany(block => block.Counts[channel].Where((_, sample) => !block.Bridged[sample]))
            .Skip(Start.RateHz / 10)
            .Select(count => count * (Start.FrontEnd.PicovoltsPerCount / 1e6))
            .ToArray()),
    ];
}
