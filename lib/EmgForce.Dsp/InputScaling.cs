namespace EmgForce.Dsp;

/// <summary>
/// Turns each feature into a model input: (value - centre) × gain / 2^24, clipped to ±limit, so that a strange signal
/// cannot give a wild output.
/// </summary>
internal sealed class InputScaling(int[] centres, int[] gains, int limit)
{
    public const int GainBits = 24;

    public readonly int[] Centres = centres;
    public readonly int[] Gains = gains;
    public readonly int Limit = limit;
}
