namespace EmgForce.Recordings;

/// <summary>What a file's times count from.</summary>
internal enum TimeBase
{
    /// <summary>A zero of the recorder's own, which two files may or may not share.</summary>
    Elapsed,

    /// <summary>Midnight of an unnamed day.</summary>
    TimeOfDay,

    /// <summary>1970 in UTC, as Unix time or a date with a zone.</summary>
    Unix,

    /// <summary>1970 on a wall clock whose zone is not stated.</summary>
    LocalDate,
}

internal readonly record struct StartTime(double Seconds, TimeBase Base)
{
    public const double DaySeconds = 86_400;

    private static readonly double?[] UnixUnits = [1, 1e-3, 1e-6, 1e-9];

    /// <summary>The unit in which a number is a Unix time between 1989 and 2100, if there is one.</summary>
    public static double? UnixSecondsPer(double value) => Array.Find(UnixUnits, unit => value * unit is > 6e8 and < 4.1e9);
}
