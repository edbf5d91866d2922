using EmgForce.Training.Health;

namespace EmgForce.Cli;

/// <summary>The options of every command that reads a recording.</summary>
internal sealed class RecordingOptions
{
    private readonly Option<double?> _rate = new("--rate")
    {
        Description = "Rows per second of a table, in place of its time column.",
        HelpName = "HZ",
        CustomParser = ParseRate,
    };

    private readonly Option<string> _timeUnit = new Option<string>("--time-unit")
    {
        Description = "The unit of a table's time column that states none.",
    }.AcceptOnlyFromAmong("s", "ms", "us", "ns");

    private readonly Option<string> _decimal = new Option<string>("--decimal")
    {
        Description = "The decimal mark of a table whose numbers, such as 1,234, can be read either way.",
    }.AcceptOnlyFromAmong("point", "comma");

    private readonly Option<string> _encoding = new("--encoding")
    {
        Description = "The code page of a table that is not Unicode, such as 1251 or shift_jis; otherwise 1252.",
        HelpName = "NAME",
    };

    private readonly Option<string[]> _emg = Signals("--emg", "The EMG signals");
    private readonly Option<string[]> _imu = Signals("--imu", "The IMU signals");
    private readonly Option<string[]> _target = Signals("--target", "The signals to estimate");

    private readonly Dictionary<string, string> _pathsByEmg = [];

    public void AddTo(Command command) =>
        Array.ForEach<Option>([_rate, _emg, _imu, _target, _timeUnit, _decimal, _encoding], command.Options.Add);

    /// <summary>Reads a recording, and warns of what would mislead a model.</summary>
    public Recording Read(ParseResult parsed, string path, Terminal terminal, params string[] modelEmg)
    {
        Recording recording = ReadUnchecked(parsed, path, terminal, modelEmg);
        foreach (Finding finding in HealthCheck.Misleading(recording))
        {
            terminal.Note($"{path}: {finding.Message}");
        }

        if (DuplicateChannels.Fingerprint(recording) is { } emg && !_pathsByEmg.TryAdd(emg, path))
        {
            terminal.Note($"{path}: It has the same EMG as {_pathsByEmg[emg]}, so a score with either held out is too good. Drop one.");
        }

        return recording;
    }

    /// <summary>Reads a recording, and tells the user what the reader assumed or repaired.</summary>
    public Recording ReadUnchecked(ParseResult parsed, string path, Terminal terminal, params string[] modelEmg) =>
        ReadWith(parsed, path, terminal, modelEmg, parsed.GetValue(_target) ?? []);

    /// <summary>For a recording that need not have the targets which the options name.</summary>
    public Recording ReadWithoutTargets(ParseResult parsed, string path, Terminal terminal, string[] modelEmg) =>
        ReadWith(parsed, path, terminal, modelEmg, targets: []);

    private Recording ReadWith(ParseResult parsed, string path, Terminal terminal, string[] modelEmg, string[] targets)
    {
        Recording recording = RecordingReader.Read(path, new ReadOptions
        {
            RateHz = parsed.GetValue(_rate),
            TimeUnit = parsed.GetValue(_timeUnit),
            DecimalMark = parsed.GetValue(_decimal) switch { "point" => '.', "comma" => ',', _ => null },
            Encoding = parsed.GetValue(_encoding),
            Emg = parsed.GetValue(_emg) ?? [],
            LikelyEmg = modelEmg,
            Imu = parsed.GetValue(_imu) ?? [],
            Target = targets,
        });
        foreach (string note in recording.Notes)
        {
            terminal.Note($"{path}: {note}");
        }

        return recording;
    }

    private static Option<string[]> Signals(string name, string meaning) => new(name)
    {
        Description = $"{meaning}: labels, patterns with *, numbers or ranges such as 2-9, separated by commas.",
        HelpName = "LIST",
        Arity = ArgumentArity.OneOrMore,
    };

    private static double? ParseRate(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double rateHz)
            || !double.IsFinite(rateHz) || rateHz <= 0)
        {
            result.AddError($"--rate needs a positive number of samples per second, such as 1000, not '{text}'.");
        }

        return rateHz;
    }
}
