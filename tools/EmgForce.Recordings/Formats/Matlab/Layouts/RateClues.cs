namespace EmgForce.Recordings.Formats.Matlab.Layouts;

/// <param name="Hz">Samples per second.</param>
/// <param name="Source">The variable that tells it.</param>
/// <param name="Start">If that is a time vector.</param>
internal sealed record FoundRate(double Hz, Variable Source, StartTime? Start = null);

/// <summary>Finds the rate of a workspace's signals in its scalars and time vectors.</summary>
/// <remarks>
/// The first of these decides: a scalar named after the array; a rate or period beside it or around its struct; an even time
/// vector of its length; a rate or period anywhere else, with freq and frequency last.
/// </remarks>
internal sealed class RateClues
{
    private const double SlowestEmgHz = 50;
    private const double SlowestOtherHz = 2;
    private const double LongestHiccupS = 0.05;
    private const int MostClues = 4096;

    private static readonly string[] RateNames =
    [
        "fs", "sf", "sr", "srate", "sfreq", "rate", "fsamp", "fsample", "fsampling", "samplerate", "samplingrate", "samprate", "sampfreq",
        "samplefreq", "samplingfreq", "samplefrequency", "samplingfrequency",
    ];

    private static readonly string[] PeriodNames =
        ["ts", "dt", "deltat", "tsample", "sampletime", "samplingtime", "sampleperiod", "samplingperiod", "interval", "samplinginterval"];

    // These may as well be a filter's or the mains'.
    private static readonly string[] VagueNames = ["freq", "frequency"];

    private readonly (Variable Variable, string Key, double Value)[] _scalars;
    private readonly Series[] _clocks;
    private readonly string? _timeUnit;

    public RateClues(IEnumerable<Variable> variables, IEnumerable<Series> series, string? timeUnit)
    {
        _timeUnit = timeUnit;
        string[] known = [.. RateNames, .. PeriodNames, .. VagueNames];
        _scalars =
        [
            .. variables.Where(variable => variable.Value is MatNumbers { Scalar: > 0 })
                .Select(variable => (variable, Key: Key(variable.Name), ((MatNumbers)variable.Value).Scalar!.Value))
                .Where(scalar => known.Any(name => scalar.Key.Contains(name, StringComparison.Ordinal))).Take(MostClues),
        ];
        _clocks = [.. series.Where(one => one.Clock is not null)];
    }

    /// <exception cref="InputException">Nothing tells it.</exception>
    public FoundRate OfMain(Series main, RecordingBuilder builder)
    {
        FoundRate? timed = FromClock(main, SlowestEmgHz);
        FoundRate rate = Named(main)
            ?? main.Variable.Lineage.Select(level => Plain(scalar => scalar.Parent == level.Parent))
                .FirstOrDefault(found => found is not null)
            ?? timed ?? Plain(_ => true)
            ?? Agreed(_scalars.Where(scalar => VagueNames.Contains(scalar.Key) && scalar.Value > 60)
                .Select(s => new FoundRate(s.Value, s.Variable)))
            ?? throw new InputException(
                $"{builder.Path} does not tell the rate of '{main.Variable.Path}': it has no single variable such as "
                + "fs or Ts, and no even time vector in seconds. Give the samples per second with --rate.");
        builder.Note(StatedRate.FoundIn($"'{rate.Source.Path}'", rate.Hz));
        if (timed is not null && Math.Abs((timed.Hz / rate.Hz) - 1) > 0.01)
        {
            builder.Note($"The times in '{timed.Source.Path}' would give {timed.Hz:G6} Hz.");
        }

        return rate with { Start = timed?.Start };
    }

    /// <summary>A rate that is stated for this series, and not for the main one as well.</summary>
    public FoundRate? OwnOf(Series series, Series main) => Named(series)
        ?? series.Variable.Lineage.TakeWhile(level => !main.Variable.IsWithin(level.Parent))
            .Select(level => Plain(scalar => scalar.Parent == level.Parent)).FirstOrDefault(found => found is not null)
        ?? (series.IsAsLongAs(main) ? null : FromClock(series, SlowestOtherHz));

    private static string Key(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant() is var key && key.EndsWith("hz", StringComparison.Ordinal)
            ? key[..^2] : key;

    // A "Ts" of a second or more is a duration, or is not in seconds.
    private static FoundRate? Read(string key, double value, Variable source) =>
        RateNames.Contains(key) ? new FoundRate(value, source)
        : PeriodNames.Contains(key) && value < 1 ? new FoundRate(Tidy(1 / value), source) : null;

    // Seven digits undo the rounding of a period, even of one stored in single precision.
    private static double Tidy(double hz) => Math.Abs(hz - Math.Round(hz)) < 2e-7 * hz ? Math.Round(hz) : hz;

    private static FoundRate? Agreed(IEnumerable<FoundRate?> found) =>
        found.OfType<FoundRate>().ToArray() is [var first, ..] all && all.All(rate => Math.Abs((rate.Hz / first.Hz) - 1) < 0.01)
            ? first : null;

    private FoundRate? Plain(Func<Variable, bool> inScope) =>
        Agreed(_scalars.Where(scalar => inScope(scalar.Variable)).Select(scalar => Read(scalar.Key, scalar.Value, scalar.Variable)));

    /// <summary>By a name such as fs_emg or forceRate.</summary>
    private FoundRate? Named(Series series)
    {
        string[] stems = [.. series.Variable.Lineage.Select(level => Key(level.Name))
            .Append(series.Role == SignalRole.Emg ? "emg" : "").Where(stem => stem.Length > 1).Distinct()];
        return Agreed(_scalars.SelectMany(scalar => stems.Where(stem => scalar.Key.Contains(stem, StringComparison.Ordinal))
            .Select(stem => Read(scalar.Key.Replace(stem, "", StringComparison.Ordinal), scalar.Value, scalar.Variable))));
    }

    private FoundRate? FromClock(Series series, double slowestHz) => _clocks
        .Where(clock => clock == series || (clock.Role == SignalRole.Time && clock.Length == series.Length))
        .OrderBy(clock => clock.Variable.Parent != series.Variable.Parent)
        .Select(clock => Timed(clock, clock.Clock!)).FirstOrDefault(rate => rate?.Hz >= slowestHz);

    private FoundRate? Timed(Series clock, MatVector times)
    {
        double secondsPer = Units.SecondsPer(new LabelClues(clock.Labels?[0] ?? clock.Variable.Name).LastWord)
            ?? Units.SecondsPer(_timeUnit ?? "") ?? 1;
        double periodS = secondsPer * (times.Last - times.First) / (clock.Length - 1), startS = secondsPer * times.First;
        return (secondsPer * times.LargestStep) - periodS > LongestHiccupS || !double.IsFinite(periodS) ? null
            : new FoundRate(Tidy(1 / periodS), clock.Variable,
                new StartTime(startS, StartTime.UnixSecondsPer(startS) == 1 ? TimeBase.Unix : TimeBase.Elapsed));
    }
}
