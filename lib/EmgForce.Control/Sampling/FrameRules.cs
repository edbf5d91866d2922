namespace EmgForce.Control.Sampling;

/// <summary>How much trouble with frames either profile puts up with.</summary>
internal static class FrameRules
{
    /// <summary>A chip that gives no frame for this long is started again.</summary>
    public const int SilenceUs = 40_000;

    /// <summary>One that failed to start is tried again after this.</summary>
    public const int RetryUs = 500_000;

    /// <summary>Each bridged frame adds its cost to a debt, and each good one pays off 1. So 3 at once, or 2 %, pass.</summary>
    public const int BridgeCost = 50;
    public const int MostDebt = (4 * BridgeCost) - 1;

    /// <summary>More frames than this in one hop, each far earlier than it can be, mean that DRDY is at fault.</summary>
    public const int MostEarlyFrames = 3;
}
