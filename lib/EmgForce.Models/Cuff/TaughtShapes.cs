namespace EmgForce.Models.Cuff;

/// <summary>The <see cref="Shape"/> of each motion that a model was taught, and what counts as a contraction.</summary>
internal sealed class TaughtShapes
{
    /// <summary>A contraction is at least half an octave above rest.</summary>
    private const int LeastRise = Dsp.FixedMath.Octave / 2;

    public readonly int[][] Whole;

    /// <summary>How far each motion's log levels lie from their mean, which its shape has lost.</summary>
    public readonly int[] Lengths;

    /// <summary>The mean log level of a hop from which the wearer is contracting: half-way to the weakest motion.</summary>
    public readonly int ActiveLevel;

    /// <summary>Half the length of the flattest motion. Levels that are more even than that have no shape to speak of.</summary>
    public readonly int LeastLength = int.MaxValue;

    private TaughtShapes(int[] rest, int[][] motions)
    {
        Whole = motions;
        Lengths = new int[motions.Length];
        int restLevel = Mean(rest), weakest = int.MaxValue;
        for (int motion = 0; motion < motions.Length; motion++)
        {
            int level = Mean(motions[motion]), length = Shape.Normalise(motions[motion]);
            Lengths[motion] = length;
            weakest = level < weakest ? level : weakest;
            LeastLength = length / 2 < LeastLength ? length / 2 : LeastLength;
        }

        int rise = (weakest - restLevel) / 2;
        ActiveLevel = restLevel + (rise > LeastRise ? rise : LeastRise);
    }

    /// <summary>Null unless the model has patterns of rest and of two motions or more.</summary>
    public static TaughtShapes? Of(Model model)
    {
        int[]? rest = model.Patterns == null ? null : LevelsOf(model, 0);
        if (rest == null)
        {
            return null;
        }

        int[][] found = new int[2 * model.Shaping.Length][];
        int count = 0;
        for (int motion = 1; motion <= found.Length; motion++)
        {
            if (LevelsOf(model, motion) is { } levels)
            {
                found[count++] = levels;
            }
        }

        int[][] motions = new int[count][];
        for (int motion = 0; motion < count; motion++)
        {
            motions[motion] = found[motion];
        }

        return count < 2 ? null : new TaughtShapes(rest, motions);
    }

    /// <summary>The mean of a motion's patterns, by their efforts, since a light one is partly noise.</summary>
    private static int[]? LevelsOf(Model model, int motion)
    {
        Patterns patterns = model.Patterns!;
        int[] levels = new int[model.Signal.Channels];
        long weights = 0;
        for (int index = 0, width = Patterns.Width(model.Inputs); index < patterns.Motions.Length; index++)
        {
            if (patterns.Motions[index] != motion)
            {
                continue;
            }

            long weight = patterns.Efforts[index] > 0 ? patterns.Efforts[index] : 1;
            weights += weight;
            for (int channel = 0; channel < levels.Length; channel++)
            {
                levels[channel] += (int)((patterns.Values[(index * width) + channel] - levels[channel]) * weight / weights);
            }
        }

        return weights == 0 ? null : levels;
    }

    private static int Mean(int[] levels)
    {
        int sum = 0;
        foreach (int level in levels)
        {
            sum += level;
        }

        return sum / levels.Length;
    }
}
