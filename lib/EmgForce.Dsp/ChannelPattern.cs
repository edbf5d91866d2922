namespace EmgForce.Dsp;

/// <summary>
/// Follows the channels' levels above rest, as logarithms, and how much their pattern changes from hop to hop. Each muscle
/// fluctuates by itself, so its pattern is rough. One outside source scales every channel alike, whatever its waveform.
/// </summary>
/// <remarks>A logarithm is within 2^15 of any other, so no sum over 16 channels and a few hops nears 2^31.</remarks>
internal sealed class ChannelPattern(int[] restLogs)
{
    private const int RoughHops = 3;

    /// <summary>The logarithm of the usual roughness of muscle: a third of an octave a hop.</summary>
    private const int UsualRoughLog = 8 * FixedMath.Octave;

    /// <summary>Keeps the logarithm of no roughness at all within five octaves of the usual.</summary>
    private const int LeastRough = 8;
    private const int MostRoughness = 5 * FixedMath.Octave;

    private int _rough = 1 << (UsualRoughLog / FixedMath.Octave);

    /// <summary>Per channel, in the units of <see cref="FixedMath.Log2"/>; 0 for one that is lost.</summary>
    public readonly int[] Levels = new int[restLogs.Length];

    /// <summary>The highest of them, or 0.</summary>
    public int HighestLevel;

    /// <summary>In the same units: 0 is usual for muscle, and a steady pattern gives less. Within five octaves.</summary>
    public int Roughness;

    public void Update(HopSums sums, int lostMask)
    {
        long[] values = sums.Values;
        int[] levels = Levels;
        int lengthsAt = (int)SumKind.Length * levels.Length, live = 0, highest = 0, rough = 0, lastChange = 0;
        for (int channel = 0; channel < levels.Length; channel++)
        {
            if (((lostMask >> channel) & 1) != 0)
            {
                levels[channel] = 0;
                continue;
            }

            int level = FixedMath.Log2(values[lengthsAt + channel]) - restLogs[channel];
            int change = level - levels[channel];
            levels[channel] = level;

            // Neighbours are compared, which takes one pass where the mean would take two.
            rough += live == 0 ? 0 : change > lastChange ? change - lastChange : lastChange - change;
            lastChange = change;
            highest = level > highest ? level : highest;
            live++;
        }

        HighestLevel = highest;
        if (live > 1)
        {
            _rough += (rough / (live - 1)) - (_rough / RoughHops);
            int roughness = FixedMath.Log2(_rough + LeastRough) - UsualRoughLog;
            Roughness = roughness < MostRoughness ? roughness : MostRoughness;
        }
    }
}
