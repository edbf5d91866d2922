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

internal readonly record struct StartTime(double Seconds, TimeBase Base);
