using EmgForce.Control.Safety;

namespace EmgForce.Bench.Page.Displays;

/// <summary>The board's latest pause. Most last a fraction of a second, so each stays up long enough to be read.</summary>
internal sealed class Pauses(TimeProvider time)
{
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(2);

    private (HoldReason Reason, long SeenAt) _latest;

    public string? Text => time.GetElapsedTime(_latest.SeenAt) >= Linger ? null : _latest.Reason switch
    {
        HoldReason.None => null,
        HoldReason.Knock => "Paused: the electrodes were knocked. It goes on by itself.",
        HoldReason.Hum => "Paused: there is a burst of mains hum. It goes on by itself.",
        HoldReason.LeadOff => "Paused: an electrode is lifting. It goes on by itself.",
        HoldReason.LateSamples => "Paused: the samples are late. It goes on by itself.",
        _ => "Paused, for a reason unknown to this version of emgforce.",
    };

    public static bool IsPause(HoldReason reason) => reason >= HoldReason.Knock;

    public void Add(HoldReason reason) => _latest = IsPause(reason) ? (reason, time.GetTimestamp()) : _latest;
}
