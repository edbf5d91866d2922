namespace EmgForce.Recordings.Formats.Text;

/// <summary>Reads a time of day, with or without a date and a zone, the same way under any locale.</summary>
internal static partial class ClockText
{
    private const double DaySeconds = StartTime.DaySeconds;

    /// <summary>
    /// Null for other text. A date counts only if it starts with the year, since 01/02/2024 has two meanings and the time of day
    /// is enough for a rate.
    /// </summary>
    public static StartTime? Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        int at = text.IndexOf(':');
        if (at < 1 || !char.IsAsciiDigit(text[at - 1]))
        {
            return null;
        }

        at -= at > 1 && char.IsAsciiDigit(text[at - 2]) ? 2 : 1;
        ReadOnlySpan<char> date = text[..at].TrimEnd("T_,- ");
        double seconds = Number(text, ref at, out _);
        int fields = 1;
        for (; fields < 3 && Follows(text, at, ":"); fields++)
        {
            at++;
            double field = Number(text, ref at, out int length);
            seconds = length > 2 || field > 60 ? double.NaN : 60 * seconds + field;
        }

        bool fractional = Follows(text, at, ".,:");
        if (fractional)
        {
            // After a colon come milliseconds, which some loggers do not pad.
            bool millis = text[at++] == ':';
            seconds += Number(text, ref at, out int length) / Math.Pow(10, millis ? Math.Max(3, length) : length);
        }

        // Beside a date, 12:30 is hours and minutes. Alone it is how a spreadsheet shows minutes and seconds.
        seconds *= fields == 2 && !fractional && !date.IsEmpty ? 60 : 1;
        ReadOnlySpan<char> rest = text[at..].TrimStart();
        if (rest is ['A' or 'a' or 'P' or 'p', 'M' or 'm', ..])
        {
            seconds = seconds % (DaySeconds / 2) + (rest[0] is 'P' or 'p' ? DaySeconds / 2 : 0);
            rest = rest[2..].TrimStart();
        }

        double zone = ZoneSeconds(rest);
        if (!double.IsFinite(seconds + zone) || fields < 2)
        {
            return null;
        }

        return date.IsEmpty ? new StartTime(seconds, TimeBase.TimeOfDay)
            : DaysSince1970(date) is int days
                ? new StartTime(days * DaySeconds + seconds - zone, rest.IsEmpty ? TimeBase.LocalDate : TimeBase.Unix)
            : IsDate(date) ? new StartTime(seconds, TimeBase.TimeOfDay) : null;
    }

    public static bool IsDate(ReadOnlySpan<char> text) => Date().IsMatch(text);

    private static bool Follows(ReadOnlySpan<char> text, int at, string marks) =>
        at + 1 < text.Length && marks.Contains(text[at]) && char.IsAsciiDigit(text[at + 1]);

    private static double Number(ReadOnlySpan<char> text, ref int at, out int length)
    {
        double value = 0;
        for (length = 0; at < text.Length && char.IsAsciiDigit(text[at]); length++)
        {
            value = 10 * value + (text[at++] - '0');
        }

        return value;
    }

    private static double ZoneSeconds(ReadOnlySpan<char> zone) => zone switch
    {
        "" or "Z" or "z" or "UTC" or "GMT" => 0,
        ['+' or '-', _, _, ..] when zone.Length <= 6 && int.TryParse(zone[1..3], NumberStyles.None, null, out int hours) =>
            (zone[0] == '-' ? -60 : 60) * (60 * hours + (int.TryParse(zone[3..].TrimStart(':'), out int minutes) ? minutes : 0)),
        _ => double.NaN,
    };

    private static int? DaysSince1970(ReadOnlySpan<char> date)
    {
        int at = 0;
        double year = Number(date, ref at, out int length);
        if (length != 4 || year < 1 || !Follows(date, at++, "-/."))
        {
            return null;
        }

        double month = Number(date, ref at, out _);
        double day = Follows(date, at++, "-/.") ? Number(date, ref at, out _) : 0;
        return at == date.Length && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth((int)year, (int)month)
            ? new DateOnly((int)year, (int)month, (int)day).DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber
            : null;
    }

    // "0 days" is how pandas starts a duration.
    [GeneratedRegex(@"^([0-9]{1,4}([-/. ])([0-9]{1,2}|\p{L}{3,9})\2[0-9]{1,4}|[0-9]{8}|\p{L}{3,9} [0-9]{1,2},? [0-9]{4}|[0-9] days?)$")]
    private static partial Regex Date();
}
