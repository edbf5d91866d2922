using EmgForce.Recordings.Roles;

namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Finds a table's rate from its time column, and refuses times that are not evenly spaced.</summary>
internal static class TableClock
{
    private const string Cure = "Give the samples per second with --rate.";

    // Radio and USB deliver samples in bursts, and loggers stamp them on arrival.
    private const double JitterSeconds = 0.05;

    // With no unit, a step above 20 ms is more likely in milliseconds, or a row number, than in seconds.
    private const double LowestUnstatedRateHz = 50;

    public static bool Names(Heading heading) =>
        new LabelClues(heading.Label).NamesTime || Units.SecondsPer(heading.Unit) is not null;

    public static double RateHz(string path, TableColumn? clock, List<int> lines, List<string> notes)
    {
        if (clock?.Exact is not List<double> times)
        {
            throw new InputException($"{path} has no time column. {Cure}");
        }

        if (clock.ClockFault is string fault)
        {
            throw new InputException($"{fault} Correct it, or give the samples per second with --rate.");
        }

        Heading heading = clock.Heading;
        string unit = heading.Unit.Length > 0 ? heading.Unit : new LabelClues(heading.Label).LastWord;
        double? stated = Units.SecondsPer(unit);
        double secondsPerUnit = stated ?? 1;
        CheckOrder(clock, times, lines);
        double seconds = (times[^1] - times[0]) * secondsPerUnit;
        double rateHz = (times.Count - 1) / seconds;
        if (!Limits.AllowsRate(rateHz))
        {
            throw new InputException($"In {path}, '{heading.Label}' spans {seconds:G6} s, which gives no rate. {Cure}");
        }

        if (stated is null && (rateHz < LowestUnstatedRateHz || heading.Unit.Length > 0))
        {
            throw new InputException($"In {path}, '{heading.Label}' steps by {1 / rateHz:G6} in an unknown unit. "
                + $"Name the unit, as in '{heading.Label} (ms)', or give the samples per second with --rate.");
        }

        double strayed = CheckSpacing(clock, times, lines, secondsPerUnit);
        rateHz = Simplest(rateHz, relativeError: Math.Min(2 * strayed, 1.5 / rateHz) / seconds);
        if (stated is null)
        {
            notes.Add($"'{heading.Label}' has no unit; reading it as seconds gives {rateHz:G7} Hz.");
        }

        if (strayed > 0.4 / rateHz)
        {
            notes.Add($"'{heading.Label}' strays up to {strayed * 1000:G3} ms from even spacing, so rows may be "
                + $"missing or repeated. They were taken as evenly spaced at {rateHz:G7} Hz; --rate overrides it.");
        }

        return rateHz;
    }

    private static void CheckOrder(TableColumn clock, List<double> times, List<int> lines)
    {
        for (int row = 1; row < times.Count; row++)
        {
            if (times[row] < times[row - 1])
            {
                throw new InputException($"{clock.Place(lines[row])} goes back from {times[row - 1]} to {times[row]}. "
                    + "Sort or split the file, or give --rate to take the rows as they stand.");
            }
        }
    }

    /// <summary>Returns how far, in seconds, the times stray from even spacing.</summary>
    private static double CheckSpacing(TableColumn clock, List<double> times, List<int> lines, double secondsPerUnit)
    {
        double step = (times[^1] - times[0]) / (times.Count - 1);
        double strayed = 0;
        int longest = 1;
        for (int row = 1; row < times.Count; row++)
        {
            strayed = Math.Max(strayed, Math.Abs(times[row] - times[0] - row * step));
            longest = times[row] - times[row - 1] > times[longest] - times[longest - 1] ? row : longest;
        }

        if (strayed > Math.Max(JitterSeconds / secondsPerUnit, step))
        {
            double jump = (times[longest] - times[longest - 1]) * secondsPerUnit;
            throw new InputException($"{clock.Place(lines[longest])} jumps by {jump:G3} s, and the times stray up to "
                + $"{strayed * secondsPerUnit:G3} s from even spacing. "
                + "Split the file, or give --rate to take the rows as they stand.");
        }

        return strayed * secondsPerUnit;
    }

    // Times are rounded when written, so 999.9998 Hz means 1000.
    private static double Simplest(double rateHz, double relativeError)
    {
        for (int decimals = 0; decimals < 9; decimals++)
        {
            double rounded = Math.Round(rateHz, decimals);
            if (rounded > 0 && Math.Abs(rounded - rateHz) <= rateHz * (relativeError + 1e-12))
            {
                return rounded;
            }
        }

        return rateHz;
    }
}
