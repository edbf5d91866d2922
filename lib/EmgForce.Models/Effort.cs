namespace EmgForce.Models;

/// <summary>The scale of estimates and commands, on which 0 is rest.</summary>
internal static class Effort
{
    /// <summary>The strongest effort in training, and the fastest command.</summary>
    public const int Full = 4096;

    /// <summary>Where an estimate saturates.</summary>
    public const int Limit = 2 * Full;
}
