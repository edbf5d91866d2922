using EmgForce.Link;

namespace EmgForce.Simulation.Board;

/// <summary>
/// Tells when a desktop has fallen behind the board's clock. A board that raced on would make its wearer late for the cues,
/// and let a subscription or a trial lapse, whenever the computer was busy.
/// </summary>
internal sealed class DesktopPace(VirtualClock clock)
{
    /// <summary>Cues come several times a second. After the longer time, whoever sent them has gone.</summary>
    private const long CueLateUs = 200_000, CuesOverUs = 600_000;
    private const long LapseUs = 1000L * Protocol.SubscriptionMs, LeaseUs = 1000L * Protocol.TrialLeaseMs;

    /// <summary>Not a halt, since the desktop may itself be waiting, for samples that the cable has lost.</summary>
    private const double CrawlSpeed = 0.1;

    private long? _cuedUs, _subscribedUs, _leasedUs;
    private bool _sendingTrial;

    /// <summary>Virtual seconds per real second.</summary>
    public double MostSpeed =>
        clock.NowUs() - _cuedUs is > CueLateUs and < CuesOverUs ? CrawlSpeed
        : clock.NowUs() - _subscribedUs is > LapseUs / 2 and < LapseUs ? 1
        : clock.NowUs() - _leasedUs is > LeaseUs / 3 and < LeaseUs ? 1
        : double.PositiveInfinity;

    public void Hear(MessageReader request)
    {
        if (request.Type == (int)MessageType.Begin)
        {
            _sendingTrial = request.Length > Protocol.TokenBytes && request.ByteAt(Protocol.TokenBytes) == (int)StoredFile.Trial;
        }

        if (request.Type == (int)MessageType.RenewTrial || (request.Type == (int)MessageType.Commit && _sendingTrial))
        {
            _leasedUs = clock.NowUs();
            return;
        }

        bool subscribes = request.Type == (int)MessageType.Subscribe;
        bool renews = subscribes && request.Length >= 2 && (request.ByteAt(0) | request.ByteAt(1)) != 0;
        _subscribedUs = renews ? clock.NowUs() : subscribes ? null : _subscribedUs;

        // Any other request shows that the desktop has moved on from giving cues.
        _cuedUs = request.Type == (int)MessageType.Cue ? clock.NowUs() : renews ? _cuedUs : null;
    }
}
