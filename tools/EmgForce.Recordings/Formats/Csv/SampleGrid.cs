namespace EmgForce.Recordings.Formats.Csv;

/// <summary>The even samples of a table's main stream: their rate, the gaps that are filled, and when each was really taken.</summary>
internal sealed class SampleGrid
{
    // Beyond this, a time is more likely wrong, or the file holds several sessions.
    private const int MostFilledPerSample = 4;

    private readonly double[] _times;
    private readonly List<(int Before, int Lost)> _gaps = [];
    private readonly List<(int Before, double Lost)> _closedUp = [];

    /// <summary>For samples that are taken as they stand. Their times may be in any unit.</summary>
    public SampleGrid(double rateHz, double[] times) => (RateHz, _times, Length) = (rateHz, times, times.Length);

    /// <param name="clock">The table's times.</param>
    /// <param name="stream">A column whose rows are the samples, or null if all are.</param>
    /// <param name="notes">Receives what was assumed.</param>
    public SampleGrid(TimeColumn clock, CellColumn? stream, List<string> notes)
    {
        _times = stream?.Pick(clock.Seconds) ?? clock.Seconds;
        int RowOf(int sample) => stream is null ? sample : Enumerable.Range(0, stream.Rows.Count).Where(stream.Has).ElementAt(sample);
        if (FirstStepBack() is int back)
        {
            throw clock.GoesBack(RowOf(back));
        }

        Timeline line = _times.Length > 1 && new Timeline(_times) is var fitted && Limits.AllowsRate(fitted.RateHz) ? fitted
            : throw clock.NoRate();
        RateHz = line.RateHz;
        if (line.Wanders)
        {
            throw new InputException($"From {clock.Place(RowOf(0))} on, the times stray up to {line.StraySeconds:G3} s from even spacing. "
                + "Split the file where the rate changes, or give --rate to take the rows as they stand.");
        }

        // Other streams follow this one's own times, so closing up a short loss costs no alignment and invents nothing.
        var filled = line.Gaps.Where(gap => stream is null || !CellColumn.Bridges(gap.Lost, RateHz)).ToList();
        if (filled.Sum(gap => gap.Lost) > (double)MostFilledPerSample * _times.Length)
        {
            (int before, double lost) = filled.MaxBy(gap => gap.Lost);
            throw new InputException($"{clock.Place(RowOf(before))} jumps by {(lost + 1) / RateHz:G3} s, and gaps are filled only up to "
                + $"{MostFilledPerSample} times the data. Split the file, or give --rate to take the rows as they stand.");
        }

        _gaps = filled.ConvertAll(gap => (gap.Before, (int)gap.Lost));
        _closedUp = [.. line.Gaps.Except(filled)];
        Length = _times.Length + _gaps.Sum(gap => (long)gap.Lost);
        Explain(clock, line, notes);
        if (stream is not null)
        {
            line.SpreadPackets();
        }
    }

    public double RateHz { get; }

    /// <summary>In samples, with those that fill gaps.</summary>
    public long Length { get; }

    public double FirstTime => _times[0];

    /// <summary>How far the last sample's place is from its real time, as losses that were closed up or a given rate make it.</summary>
    public double DriftSeconds => Math.Abs(_times[^1] - _times[0] - (Length - 1) / RateHz);

    public IEnumerable<Annotation> Marks()
    {
        long added = 0;
        foreach ((int before, int lost) in _gaps)
        {
            yield return new Annotation((before + added) / RateHz, lost / RateHz, Annotation.Gap);
            added += lost;
        }

        (int passed, added) = (0, 0);
        foreach ((int before, double lost) in _closedUp)
        {
            while (passed < _gaps.Count && _gaps[passed].Before <= before)
            {
                added += _gaps[passed++].Lost;
            }

            yield return Annotation.OfLoss((before + added) / RateHz, lost);
        }
    }

    /// <summary>Where one of the stream's own samples stands once the gaps are filled.</summary>
    public double SecondsOf(int sample) => (sample + _gaps.TakeWhile(gap => gap.Before <= sample).Sum(gap => (long)gap.Lost)) / RateHz;

    /// <summary>The stream's own samples, with the last one before each gap repeated through it.</summary>
    public float[] Fill(float[] samples)
    {
        var gaps = _gaps.FindAll(gap => gap.Before < samples.Length);
        if (gaps.Count == 0)
        {
            return samples;
        }

        // The array that the column before has left is room for this one.
        if (samples.Length > ValueBuffer<float>.LargeCount)
        {
            GC.Collect();
        }

        return Gaps.Insert(samples, gaps);
    }

    /// <summary>The real time at each tick of another rate along this grid. Through a gap it runs on evenly.</summary>
    public IEnumerable<double> TimesAt(double rateHz)
    {
        (int gap, long added) = (0, 0);
        for (long tick = 0; tick * RateHz / rateHz is double position && position < Length; tick++)
        {
            while (gap < _gaps.Count && position >= _gaps[gap].Before + added + _gaps[gap].Lost)
            {
                added += _gaps[gap++].Lost;
            }

            int sample = (int)Math.Min(position - added, gap < _gaps.Count ? _gaps[gap].Before - 1 : _times.Length - 1);
            yield return _times[sample] + (position - added - sample) / RateHz;
        }
    }

    // A long log may be stamped slightly out of order; a few rows give no ground for thinking so.
    private int? FirstStepBack()
    {
        double allowed = _times.Length < 100 ? 0 : Steps.JitterSeconds;
        for (int i = 1; i < _times.Length; i++)
        {
            if (_times[i] < _times[i - 1] - allowed)
            {
                return i;
            }
        }

        return null;
    }

    private void Explain(TimeColumn clock, Timeline line, List<string> notes)
    {
        if (clock.AssumedUnit is string unit)
        {
            notes.Add($"'{clock.Label}' has no unit; reading it as {unit} gives {RateHz:G7} Hz. --time-unit or --rate overrides it.");
        }

        if (line.StraySeconds > 0.8 / RateHz)
        {
            notes.Add($"'{clock.Label}' strays up to {line.StraySeconds * 1000:G3} ms from even spacing, so rows may be "
                + $"missing or repeated. They were taken as evenly spaced at {RateHz:G7} Hz; --rate overrides it.");
        }

        long filled = Length - _times.Length;
        if (filled > 0)
        {
            notes.Add($"By '{clock.Label}', {filled} samples ({filled / RateHz:G4} s) were lost in {Phrases.Count(_gaps.Count, "gap")}, "
                + $"the first at {_gaps[0].Before / RateHz:0.###} s. The previous values were held.");
        }

        if (line.Gaps.Count > _gaps.Count)
        {
            notes.Add($"By '{clock.Label}', {line.Gaps.Sum(gap => gap.Lost) - filled} samples were lost in "
                + $"{Phrases.Count(line.Gaps.Count - _gaps.Count, "gap")} of at most {CellColumn.LongestBridgeSeconds * 1000} ms, "
                + "and closed up in every stream alike.");
        }
    }
}
