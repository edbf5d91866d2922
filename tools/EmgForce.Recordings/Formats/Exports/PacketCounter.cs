namespace EmgForce.Recordings.Formats.Exports;

/// <summary>
/// Finds lost packets from a column that numbers them. Its habits are learnt from the file, since they vary with the firmware: a
/// Daisy counts in twos, a Ganglion puts two rows in a packet, and each wraps somewhere else.
/// </summary>
internal static class PacketCounter
{
    private const double LeastRegularShare = 0.8;

    // A counter that runs on and is then restarted did not lose all that it had counted.
    private const int LongestWrap = 256;

    /// <summary>A mark where rows are missing, and a note. No rows are made up, since the counter cannot show whole turns.</summary>
    public static List<Annotation> Losses(ReadOnlySpan<double> counter, string label, double rateHz, List<string> notes)
    {
        Span<int> steps = [0, 0, 0];
        for (int row = 1; row < counter.Length; row++)
        {
            if (counter[row] - counter[row - 1] is (0 or 1 or 2) and double difference)
            {
                steps[(int)difference]++;
            }
        }

        int step = steps[2] > steps[1] ? 2 : 1;
        bool paired = 3 * steps[0] > 2 * steps[step];
        if (steps[step] == 0 || steps[step] + (paired ? steps[0] : 0) < LeastRegularShare * (counter.Length - 1))
        {
            return [];
        }

        // A Ganglion's packet 0 stands outside the sequence.
        (double lowest, double highest) = (double.MaxValue, double.MinValue);
        foreach (double number in counter)
        {
            (lowest, highest) = paired && number == 0 ? (lowest, highest) : (Math.Min(lowest, number), Math.Max(highest, number));
        }

        List<Annotation> marks = [];
        double total = 0;
        double previous = double.NaN;
        for (int row = 0; row < counter.Length && marks.Count < Limits.Annotations; row++)
        {
            double number = counter[row];
            if (paired && number == 0)
            {
                continue;
            }

            double skipped = number < previous ? Math.Min(highest - previous + number - lowest, LongestWrap) : number - previous - step;
            double lost = Math.Floor(skipped / step) * (paired ? 2 : 1);
            if (lost > 0)
            {
                marks.Add(Annotation.OfLoss(row / rateHz, lost));
                total += lost;
            }

            previous = number;
        }

        if (marks.Count > 0)
        {
            notes.Add($"'{label}' has {Phrases.Count(marks.Count, "gap")}, the first at {marks[0].OnsetS:0.###} s: "
                + $"{total:0} or more samples ({total / rateHz:0.###} s) were lost, or the stream was paused. "
                + "The rows were joined end to end.");
        }

        return marks;
    }
}
