using EmgForce.Client;
using EmgForce.Control.Safety;

namespace EmgForce.Bench.Page.Displays;

/// <summary>The board's latest pause. Most last a fraction of a second, so each stays up long enough to be read.</summary>
internal sealed class Pauses(TimeProvider time)
{
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(2);

    private (HoldReason Reason, long SeenAt) _latest;

    public HoldReason Reason => time.GetElapsedTime(_latest.SeenAt) < Linger ? _latest.Reason : HoldReason.None;

    public static bool IsPause(HoldReason reason) => reason >= HoldReason.Knock;

    /// <summary>A pause that the board's last description happened to catch may be long over.</summary>
    public BoardStatus Update(BoardStatus status) =>
        status.Hold == HoldReason.None || IsPause(status.Hold) ? status with { Hold = Reason } : status;

    public void Add(HoldReason reason) => _latest = IsPause(reason) ? (reason, time.GetTimestamp()) : _latest;
}
