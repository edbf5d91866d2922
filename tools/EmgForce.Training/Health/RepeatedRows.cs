namespace EmgForce.Training.Health;

/// <summary>Finds rows that a logger wrote twice because it polled faster than the samples came.</summary>
internal static class RepeatedRows
{
    private const double LeastShare = 0.005;
    private const double TimesChance = 3;

    /// <summary>A longer run of one row is a dropout, which the check for flat channels names.</summary>
    private const double LongestRunS = 0.1;

    public static Finding? Find(Signal[] emg, IReadOnlyList<Annotation> annotations)
    {
        if (emg.Length == 0)
        {
            return null;
        }

        double rateHz = emg[0].RateHz;
        float[][] columns = [.. emg.Where(signal => signal.RateHz == rateHz).Select(signal => signal.Samples)];
        int rows = columns.Min(column => column.Length), repeats = 0, changes = 0, returns = 0;
        for (int row = 1, run = 0; row <= rows; row++)
        {
            if (row < rows && AreSame(columns, row, row - 1))
            {
                run++;
                continue;
            }

            repeats += run < LongestRunS * rateHz ? run : 0;

            // Coarse counts repeat by chance about as often as they come back to the value before.
            returns += row < rows && row - run >= 2 && AreSame(columns, row, row - run - 2) ? 1 : 0;
            changes++;
            run = 0;
        }

        double filled = annotations.Where(mark => mark is { Text: Annotation.Gap, DurationS: < LongestRunS }).Sum(gap => gap.DurationS);
        double share = (repeats - (filled * rateHz)) / rows;
        return share > LeastShare && share > TimesChance * returns / changes
            ? new Finding(FindingKind.RepeatedRows, null, $"{HealthCheck.Percent(share)} of the rows repeat the EMG of the row before. "
                + "The logger wrote samples twice, so the true rate is lower than the rows suggest.")
            : null;
    }

    private static bool AreSame(float[][] columns, int row, int other)
    {
        foreach (float[] column in columns)
        {
            if (column[row] != column[other])
            {
                return false;
            }
        }

        return true;
    }
}
