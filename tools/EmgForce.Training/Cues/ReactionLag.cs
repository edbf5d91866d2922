namespace EmgForce.Training.Cues;

/// <summary>How long after a cue the muscles follow it.</summary>
internal static class ReactionLag
{
    private const int EarliestBlocks = -30;
    private const int LatestBlocks = 100;
    private const int LeastBlocks = 300;
    private const double LeastCorrelation = 0.25;

    /// <summary>The shift at which the channels' activity correlates best with the cues; null if there is no clear one.</summary>
    public static int? EstimateMs(IReadOnlyList<Envelopes> files)
    {
        if (files.Sum(file => file.Useful.Length) < LeastBlocks)
        {
            return null;
        }

        float[][] activity = [.. Enumerable.Range(0, files[0].Levels.Length).Select(channel =>
            Compress([.. files.SelectMany(file => file.Useful, (file, block) => file.Levels[channel][block])]))];

        // The files end to end, each with a margin for the shifts.
        int Padded(Envelopes file) => file.Levels[0].Length + LatestBlocks - EarliestBlocks;
        int[] places = [.. files.SelectMany((file, index) =>
        {
            int start = files.Take(index).Sum(Padded) + LatestBlocks;
            return file.Useful.Select(block => start + block);
        })];
        float[][] cues = [.. Enumerable.Range(0, files[0].Dofs)
            .SelectMany(dof => Columns.Directions(
                [.. files.SelectMany(file => Enumerable.Range(-LatestBlocks, Padded(file)), (file, block) => file.Target(dof, block))]))
            .Where(cue => !Columns.IsZero(cue))];

        float[] shifted = new float[places.Length];
        (int Lag, double Score, double Strongest) best = default;
        for (int lag = EarliestBlocks; lag <= LatestBlocks; lag++)
        {
            double score = 0, strongest = 0;
            foreach (float[] cue in cues)
            {
                for (int row = 0; row < places.Length; row++)
                {
                    shifted[row] = cue[places[row] - lag];
                }

                TensorPrimitives.Subtract(shifted, TensorPrimitives.Sum(shifted) / shifted.Length, shifted);
                double length = TensorPrimitives.Norm(shifted);
                foreach (float[] channel in activity)
                {
                    double correlation = length > 0 ? Math.Max(0, TensorPrimitives.Dot(shifted, channel) / length) : 0;
                    score += correlation * correlation;
                    strongest = Math.Max(strongest, correlation);
                }
            }

            best = score > best.Score ? (lag, score, strongest) : best;
        }

        return best is { Strongest: >= LeastCorrelation, Lag: > EarliestBlocks and < LatestBlocks }
            ? (int)Math.Round(1000 * Envelopes.BlockS * best.Lag)
            : null;
    }

    /// <summary>The cue as the wearer followed it. It keeps its length, and begins with its first value.</summary>
    public static Signal Delay(Signal cue, int lagMs)
    {
        int shift = (int)Math.Round(lagMs * cue.RateHz / 1000);
        return cue with { Samples = [.. cue.Samples.Select((_, sample) => cue.Samples[Math.Max(0, sample - shift)])] };
    }

    /// <summary>So that the burst at the start of a contraction, or a knock, does not outweigh the hold.</summary>
    private static float[] Compress(float[] levels)
    {
        float top = (float)levels.LowerQuantile(0.99);
        return Columns.Standardise(Array.ConvertAll(levels, level => MathF.Sqrt(Math.Min(level, top))));
    }
}
