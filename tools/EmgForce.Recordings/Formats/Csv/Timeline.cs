namespace EmgForce.Recordings.Formats.Csv;

/// <summary>The even rate that best explains the times of a stream's samples, and the places where samples were lost.</summary>
internal sealed class Timeline
{
    // A burst that makes up for a stall is over within this many samples.
    private const int SettlingSamples = 64;

    private readonly double[] _times;
    private readonly double _ordinarySeconds;
    private readonly bool _steady;
    private double _leastRise;

    /// <param name="times">At least two, in seconds.</param>
    public Timeline(double[] times)
    {
        _times = times;
        (_ordinarySeconds, double unrounded, _steady) = Steps.Ordinary(times);
        List<int> pauses = Pauses();
        double step = Fit(pauses);

        // Whole milliseconds at 993 Hz skip one at even intervals. Skips that are lone or uneven are lost samples.
        int skips = unrounded < _ordinarySeconds ? CountSteps(unrounded, _ordinarySeconds) : 0;
        if (skips > 0 && (skips == 1 || Stray(pauses, step) > 1.2 * step))
        {
            _ordinarySeconds = unrounded;
            pauses = Pauses();
            step = Fit(pauses);
        }

        // A coarse timer, such as the 15.6 ms of Windows, skips a tick every few samples though none is lost.
        if (_steady && pauses.Count > Math.Max(3, times.Length / 20) && Fit([]) is double even && Stray([], even) < 1.01 * step)
        {
            (pauses, step) = ([], even);
        }

        List<int> real = [.. pauses.Where((_, index) => Lost(pauses, index, step) * step > (_steady ? 0 : _ordinarySeconds / 2))];
        step = real.Count < pauses.Count ? Fit(real) : step;
        Gaps = [.. real.Select((at, index) => (at, Lost: Lost(real, index, step))).Where(gap => gap.Lost > 0)];
        StraySeconds = Stray(real, step);
        double seconds = times.Length * step / Math.Sqrt(real.Count + 1);
        RateHz = Simplest(1 / step, relativeError: Math.Min(2 * StraySeconds, Math.Max(1.5 * step, StraySeconds / 4)) / seconds);
    }

    /// <summary>Anything at all, where the times do not rise.</summary>
    public double RateHz { get; }

    /// <summary>The same, but for a steady stream with some stray stamps, which is better known by its usual step.</summary>
    public double UsualRateHz => _steady && StraySeconds * RateHz > 1.1 ? Simplest(1 / Steps.Median(_times), 1e-3) : RateHz;

    /// <summary>How many samples were lost before which one.</summary>
    public IReadOnlyList<(int Before, double Lost)> Gaps { get; }

    /// <summary>How far the times between gaps are from even spacing, at most.</summary>
    public double StraySeconds { get; }

    /// <summary>Whether the rate itself changes, so that no single one will do.</summary>
    public bool Wanders =>
        StraySeconds > Math.Max(Math.Max(Steps.JitterSeconds, Math.Min(_ordinarySeconds, 3)), 0.05 * _times.Length / RateHz);

    /// <summary>Gives the samples of a packet, which share a time, one each.</summary>
    public void SpreadPackets()
    {
        double latest = _times[0];
        for (int i = 1; i < _times.Length; i++)
        {
            bool own = _times[i] - latest >= _leastRise;
            latest = _times[i];
            _times[i] = own ? latest : _times[i - 1] + 1 / RateHz;
        }
    }

    // Times are rounded when written, so 999.9998 Hz means 1000.
    private static double Simplest(double rateHz, double relativeError)
    {
        for (int decimals = 0; decimals < 9; decimals++)
        {
            double rounded = Math.Round(rateHz, decimals);
            if (rounded > 0 && Math.Abs(rounded - rateHz) <= rateHz * (relativeError + 1e-10))
            {
                return rounded;
            }
        }

        return rateHz;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> Pauses()
    {
        List<int> pauses = [];
        double paused = 0;
        for (int i = 1; i < _times.Length; i++)
        {
            if (_times[i] - _times[i - 1] > _ordinarySeconds)
            {
                pauses.Add(i);
                paused += _times[i] - _times[i - 1];
            }
        }

        _leastRise = 0.4 * (_times[^1] - _times[0] - paused) / Math.Max(1, _times.Length - 1 - pauses.Count);
        return pauses;
    }

    private int CountSteps(double above, double upTo) =>
        Enumerable.Range(1, _times.Length - 1).Count(i => _times[i] - _times[i - 1] is double step && step > above && step <= upTo);

    private IEnumerable<(int Start, int End)> Stretches(List<int> pauses) => pauses.Prepend(0).Zip(pauses.Append(_times.Length));

    // Only the first sample of a packet, or of a tick of the clock, has a time that means anything.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsStamped(int i, int start) => i > start && _times[i] - _times[i - 1] >= _leastRise;

    /// <summary>The seconds per sample, by least squares with an offset for each stretch between pauses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Fit(List<int> pauses)
    {
        (double covariance, double variance, double seconds) = (0, 0, 0);
        foreach ((int start, int end) in Stretches(pauses))
        {
            // Sums of what is left after a straight line keep their precision over millions of rows.
            double rough = (_times[end - 1] - _times[start]) / Math.Max(1, end - 1 - start);
            (double n, double x, double y, double xx, double xy) = (0, 0, 0, 0, 0);
            for (int i = start; i < end; i++)
            {
                if (IsStamped(i, start))
                {
                    (double index, double rest) = (i - start, _times[i] - _times[start] - (i - start) * rough);
                    (n, x, y, xx, xy) = (n + 1, x + index, y + rest, xx + index * index, xy + index * rest);
                }
            }

            double spread = n > 1 ? xx - x * x / n : 0;
            covariance += n > 1 ? xy - x * y / n + rough * spread : 0;
            variance += spread;
            seconds += _times[end - 1] - _times[start];
        }

        // One tick of a coarse clock says nothing of the rate.
        return variance > 0 ? covariance / variance
            : _times.Length <= 2 * (pauses.Count + 1) ? seconds / (_times.Length - 1 - pauses.Count) : double.NaN;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Stray(List<int> pauses, double step)
    {
        double stray = 0;
        foreach ((int start, int end) in Stretches(pauses))
        {
            (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
            for (int i = start; i < end; i++)
            {
                if (IsStamped(i, start))
                {
                    (low, high) = (Math.Min(low, _times[i] - i * step), Math.Max(high, _times[i] - i * step));
                }
            }

            stray = Math.Max(stray, high - low);
        }

        return stray;
    }

    /// <summary>A stamp may be late but not early, so a loss is what lifts the least delay for good.</summary>
    private double Lost(List<int> pauses, int index, double step)
    {
        int at = pauses[index];
        double reach = SettlingSamples + 2 * Math.Min(_times[at] - _times[at - 1], 10) / step;
        int from = (int)Math.Max(index > 0 ? pauses[index - 1] : 0, at - reach);
        int to = (int)Math.Min(index + 1 < pauses.Count ? pauses[index + 1] : _times.Length, at + reach);
        return step > 0 ? Math.Round((LeastDelay(at, to, step) - LeastDelay(from, Math.Max(from + 1, at - 1), step)) / step) : 0;
    }

    private double LeastDelay(int from, int to, double step)
    {
        double least = double.PositiveInfinity;
        for (int i = from; i < to; i++)
        {
            least = Math.Min(least, _times[i] - i * step);
        }

        return least;
    }
}
