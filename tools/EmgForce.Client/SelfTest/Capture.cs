using EmgForce.Devices.Ads1299;

namespace EmgForce.Client.SelfTest;

/// <summary>What a board sent over some seconds of its own clock, so that a busy computer changes no verdict.</summary>
internal sealed record Capture(BoardInfo Start, BoardInfo End, IReadOnlyList<Telemetry> Received)
{
    private const double LongestStartS = 5;
    private const double SettleS = 0.2;
    private const int MostWithoutSamples = 4;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    public IEnumerable<SampleBlock> Blocks =>
        Received.OfType<SampleBlock>().Where(block => block.Counts.Length == Start.Channels);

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
        // Meanwhile the input settles, and the board's sample index ceases to be that of the input before.
        BoardInfo start = Gather(client, client.Info(), SettleS, cancel).End;
        client.SkipWaiting();
        return Gather(client, start, seconds, cancel);
    }

    /// <summary>Each channel's real samples.</summary>
    public double[][] Microvolts() =>
    [
        .. Enumerable.Range(0, Start.Channels).Select(channel => Blocks
            .SelectMany(block => block.Counts[channel].Where((_, sample) => !block.Bridged[sample]))
            .Select(count => count * (Start.FrontEnd.PicovoltsPerCount / 1e6))
            .ToArray()),
    ];

    // Ends with enough samples or, where they are few, after twice the time.
    private static Capture Gather(BoardClient client, BoardInfo start, double seconds, CancellationToken cancel)
    {
        List<Telemetry> received = [];
        long samples = 0;
        int unasked = 0;
        while (true)
        {
            Telemetry? next = client.Next(Pause, cancel);
            cancel.ThrowIfCancellationRequested();
            if (next is not null)
            {
                received.Add(next);
                samples += (next as SampleBlock)?.Length ?? 0;
            }

            // Samples show that time passes. Without them, the board has to be asked.
            unasked = next is SampleBlock ? 0 : unasked + 1;
            bool enough = samples >= seconds * start.RateHz;
            if (enough || next is null || unasked > MostWithoutSamples)
            {
                BoardInfo end = client.Info();
                if (enough || Math.Abs(end.UptimeUs - start.UptimeUs) >= 2e6 * seconds)
                {
                    return new Capture(start, end, received);
                }
            }
        }
    }
}
