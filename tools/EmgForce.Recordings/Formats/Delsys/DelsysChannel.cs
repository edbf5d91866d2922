using EmgForce.Recordings.Formats.Csv;

namespace EmgForce.Recordings.Formats.Delsys;

/// <summary>One channel of a Trigno sensor. Each has its own rate, so a row is no single instant and slow columns end early.</summary>
/// <param name="Column">From 0.</param>
/// <param name="TimeColumn">The column of its times, if they were exported.</param>
/// <param name="Sensor">The user's name for the sensor, which says little about what the channel measures.</param>
/// <param name="Name">Such as "EMG 1" or "ACC.X 10".</param>
internal sealed partial record DelsysChannel(int Column, int? TimeColumn, string Sensor, string Name)
{
    public string Unit { get; init; } = "";

    /// <summary>Null where not stated. Devices that report at uneven times, such as a heart-rate strap, state -1.</summary>
    public double? RateHz { get; init; }

    public double? StatedSamples { get; init; }

    public string Label => Sensor.Length > 0 ? $"{Sensor}: {Name}" : Name;

    private SignalRole? Role => RateHz < 0 || Unused().IsMatch(Name) ? SignalRole.Other
        : Motion().IsMatch(Name) ? SignalRole.Imu
        : Unused().IsMatch(Sensor) ? SignalRole.Other
        : Name.Contains("EMG", StringComparison.OrdinalIgnoreCase) ? SignalRole.Emg
        : Measurement().IsMatch(Name) ? SignalRole.Target : null;

    /// <summary>Reads the rows, of which only the channels become signals.</summary>
    public static Signal[] Read(
        TextTable table, int firstLine, TableDialect dialect, int width, DelsysChannel[] channels, ReadOptions options, List<string> notes)
    {
        if (channels.Length == 0)
        {
            throw new InputException($"{table.Path} names no channels. Export it again.");
        }

        // Where channels share a time column, the export has resampled them and their stated rates no longer hold.
        bool Timed(DelsysChannel channel) => channel.TimeColumn is not null
            && (!Limits.AllowsRate(channel.RateHz ?? 0) || channels.Count(other => other.TimeColumn == channel.TimeColumn) > 1);
        Limits.CheckSignals(table.Path, width);
        ColumnUse[] uses = [.. Enumerable.Repeat(ColumnUse.Skip, width)];
        foreach (DelsysChannel channel in channels)
        {
            uses[channel.Column] = uses[Timed(channel) ? channel.TimeColumn!.Value : channel.Column] = ColumnUse.Number;
        }

        CellColumn[] cells = table.Read(firstLine, dialect, uses, fewestCells: 1, notes);
        Signal[] signals = [.. channels.Select(channel =>
            channel.ToSignal(cells[channel.Column], Timed(channel) ? cells[channel.TimeColumn!.Value] : null, options, notes))];
        if (channels.Any(channel => channel.RateHz < 0))
        {
            notes.Add("Channels with no steady rate are listed at their mean rate, and are unused.");
        }

        StatedRate.NoteIfUnused(signals, options, notes);
        return signals;
    }

    private Signal ToSignal(CellColumn cells, CellColumn? times, ReadOptions options, List<string> notes)
    {
        double? rateHz = RateHz;
        double count = StatedSamples > 0 ? StatedSamples.Value : int.MaxValue;
        if (times is { Values.Length: > 1, FirstText: null })
        {
            // Some exports fill a column that has ended, and its times, with zeros.
            int last = Math.Max(1, times.Values.LastIndexOfAnyExcept(0f));
            double timedHz = last / ((double)times.Values[last] - times.Values[0]);
            (rateHz, count) = (Math.Abs(timedHz / rateHz - 1 ?? 1) < 1e-3 ? rateHz : Math.Round(timedHz, 3), last + 1);
        }

        if (!Limits.AllowsRate(rateHz ?? 0))
        {
            // An uneven or empty channel is never used, so its rate is of no consequence.
            rateHz = RateHz < 0 || cells.Count == 0 ? 1 : options.RateHz ?? throw new InputException(
                $"{cells.Rows.Path} gives no rate for '{Label}'. Export it with its headers or time series, or give --rate.");
        }

        Signal signal = new ExportColumn(Label, Role, Unit).ToSignal(cells, rateHz!.Value, notes);
        return count < signal.Samples.Length && !signal.Samples.AsSpan((int)count).ContainsAnyExcept(0f)
            ? signal with { Samples = signal.Samples[..(int)count] } : signal;
    }

    [GeneratedRegex(@"\b(EKG|ECG|trigger|sync|battery)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Unused();

    [GeneratedRegex("^(ACC|GYR|MAG|ORIENT|QUAT|IMU|PITCH|ROLL|YAW)", RegexOptions.IgnoreCase)]
    private static partial Regex Motion();

    [GeneratedRegex("^(Analog|FSR|Load|Force|Gon|Angle)", RegexOptions.IgnoreCase)]
    private static partial Regex Measurement();
}
