namespace EmgForce.Recordings.Formats.Edf;

/// <summary>Puts the records of a discontinuous file at their own times. A gap repeats the last sample, and is marked.</summary>
internal static class RecordGaps
{
    // A few bytes of header can claim a gap of years, so only so much is filled, beside as much again as the file holds.
    private const int MostFilledSamples = 16_000_000;
    private const double ShortenedGapS = 1;

    /// <summary>The onsets are one for each record, from the first sample, and NaN where a record gives none.</summary>
    public static Recording Open(Recording joined, double[] onsetsS, double recordSeconds)
    {
        double allHz = joined.Signals.Sum(signal => signal.RateHz), leastS = 0.5 / joined.Signals.Max(signal => signal.RateHz);
        List<(int Record, double Seconds)> gaps = [];
        double skippedS = 0;
        for (int record = 1; record < onsetsS.Length; record++)
        {
            double gapS = onsetsS[record] - (record * recordSeconds) - skippedS;
            if (gapS > leastS)
            {
                gaps.Add((record, gapS));
                skippedS += gapS;
            }
        }

        if (gaps.Count == 0)
        {
            return joined;
        }

        long held = joined.Signals.Sum(signal => (long)signal.Samples.Length);
        double roomS = Math.Min(MostFilledSamples + held, Limits.Samples - held) / allHz;
        double longestS = skippedS <= roomS ? double.MaxValue : Math.Min(ShortenedGapS, roomS / gaps.Count);

        // For each gap: where it starts without gaps, in the file's time and in the result, and how long it is there.
        var spans = new (double JoinedS, double FileS, double PlacedS, double FilledS)[gaps.Count];
        (double fileShiftS, double placedShiftS) = (0, 0);
        foreach ((int index, (int record, double seconds)) in gaps.Index())
        {
            double atS = record * recordSeconds;
            spans[index] = (atS, atS + fileShiftS, atS + placedShiftS, Math.Min(seconds, longestS));
            (fileShiftS, placedShiftS) = (fileShiftS + seconds, placedShiftS + spans[index].FilledS);
        }

        double[] fileStartsS = [.. spans.Select(span => span.FileS)];
        double Placed(double fileS)
        {
            int found = Array.BinarySearch(fileStartsS, fileS), index = found >= 0 ? found : ~found - 1;
            double intoS = index < 0 ? 0 : fileS - spans[index].FileS;
            return index < 0 ? fileS
                : spans[index].PlacedS + Math.Min(intoS, spans[index].FilledS) + Math.Max(0, intoS - gaps[index].Seconds);
        }

        bool shortened = skippedS > roomS;
        return joined with
        {
            Signals = [.. joined.Signals.Select(signal => Spread(signal, [.. spans.Select(span => (span.JoinedS, span.FilledS))]))],
            Annotations =
            [
                .. joined.Annotations.Select(mark => shortened ? mark with { OnsetS = Placed(mark.OnsetS) } : mark),
                .. spans.Select(span => new Annotation(span.PlacedS, span.FilledS, Annotation.Gap)),
            ],
            Notes = shortened
                ? [.. joined.Notes, $"The gaps last {skippedS:G6} s, too long to fill, so each is cut to at most {longestS:G3} s."]
                : joined.Notes,
        };
    }

    private static Signal Spread(Signal signal, (double AtS, double Seconds)[] gaps)
    {
        int Count(double seconds) => (int)Math.Round(seconds * signal.RateHz);
        List<(int Before, int Lost)> places = [];
        double shiftS = 0;
        foreach ((double atS, double seconds) in gaps)
        {
            // Rounding the sum, not each gap, keeps signals of different rates in step.
            places.Add((Math.Clamp(Count(atS), 1, signal.Samples.Length), Count(shiftS + seconds) - Count(shiftS)));
            shiftS += seconds;
        }

        return signal with { Samples = Gaps.Insert(signal.Samples, places) };
    }
}
