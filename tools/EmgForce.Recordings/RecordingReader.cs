using EmgForce.Recordings.Formats;
using EmgForce.Recordings.Formats.Arduino;
using EmgForce.Recordings.Formats.BrainFlow;
using EmgForce.Recordings.Formats.Csv;
using EmgForce.Recordings.Formats.Delsys;
using EmgForce.Recordings.Formats.Edf;
using EmgForce.Recordings.Formats.Hdf5;
using EmgForce.Recordings.Formats.Matlab;
using EmgForce.Recordings.Formats.OpenBci;
using EmgForce.Recordings.Formats.OpenSignals;
using EmgForce.Recordings.Formats.Wfdb;

namespace EmgForce.Recordings;

/// <summary>Opens a recording of any known format, and gives each signal a distinct label and a role.</summary>
internal static class RecordingReader
{
    private const int StartBytes = 4096;
    private const string Cure = "Give a recording: EDF, BDF, a text table, MATLAB, WFDB or OpenSignals HDF5.";

    // The most particular first: any text passes for a table.
    private static readonly IRecordingFormat[] KnownFormats =
    [
        new EdfFormat(),
        new MatFormat(),
        new Hdf5Format(),
        new WfdbFormat(),
        new OpenBciFormat(),
        new OpenSignalsTextFormat(),
        new DiscoverFormat(),
        new EmgWorksFormat(),
        new BrainFlowFormat(),
        new SerialMonitorFormat(),
        new CsvFormat(),
    ];

    /// <summary>The files that a name stands for: itself, or several that are joined with a plus.</summary>
    public static IReadOnlyList<string> FilesOf(string path) => JoinedFiles.Split(path);

    /// <exception cref="InputException">The file cannot be read, or the options do not fit it.</exception>
    public static Recording Read(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        if (options.RateHz is double rateHz && !Limits.AllowsRate(rateHz))
        {
            throw new InputException($"{path} cannot have a rate of {rateHz} Hz. Give --rate in samples per second.");
        }

        IReadOnlyList<string> files = FilesOf(path);
        Recording recording = ReadFile(files[0], options);
        if (files.Count > 1)
        {
            recording = JoinedFiles.Join(path, [recording, .. files.Skip(1).Select(file => ReadLaterFile(file, options))]);
        }

        return ReportUnread(RoleAssigner.Assign(recording, options));
    }

    /// <summary>The rate option is meant for the first file, so another falls back on it only if it has no rate of its own.</summary>
    private static Recording ReadLaterFile(string path, ReadOptions options)
    {
        try
        {
            return ReadFile(path, options with { RateHz = null });
        }
        catch (InputException) when (options.RateHz is not null)
        {
            Recording recording = ReadFile(path, options);
            return recording with { Notes = [.. recording.Notes, $"It is taken to be at --rate {options.RateHz} too."] };
        }
    }

    private static Recording ReadFile(string path, ReadOptions options)
    {
        using FileStream stream = InputFile.Open(path);
        if (stream.Length > (long)Limits.FileGigabytes << 30)
        {
            throw new InputException($"{path} is larger than the limit of {Limits.FileGigabytes} GB. Split it.");
        }

        return WfdbFormat.HeaderOf(path, options) is string header
            ? ReadFile(header, options) : Recognise(stream, path).Read(stream, path, options);
    }

    private static Recording ReportUnread(Recording recording)
    {
        List<Signal> unread = [.. recording.Signals.Where(signal => signal.Samples.Length == 0)];
        if (unread.Find(signal => signal.Role is SignalRole.Emg or SignalRole.Imu or SignalRole.Target) is Signal used)
        {
            throw new InputException(used.Fault ?? $"In {recording.Name}, '{used.Label}' holds no plain numbers. "
                + "Correct that column, or choose other signals with --emg, --imu or --target.");
        }

        return unread.Count == 0 ? recording : recording with
        {
            Notes = [.. recording.Notes, $"Not read, because of text or gaps: {Phrases.List(unread)}."],
        };
    }

    private static IRecordingFormat Recognise(Stream stream, string path)
    {
        byte[] buffer = new byte[StartBytes];
        ReadOnlySpan<byte> start = buffer.AsSpan(0, stream.ReadAtLeast(buffer, StartBytes, throwOnEndOfStream: false));
        stream.Position = 0;
        if (ForeignFiles.Describe(start) is string kind)
        {
            throw new InputException($"{path} is {kind}. {(kind.Contains("workbook") ? "Unpack it, or save the sheet as CSV." : Cure)}");
        }

        foreach (IRecordingFormat format in KnownFormats)
        {
            if (format.Recognises(start))
            {
                return format;
            }
        }

        bool mayBeWfdb = path.EndsWith(".dat", StringComparison.OrdinalIgnoreCase);
        throw new InputException($"{path} is a binary file of an unknown kind. "
            + (mayBeWfdb ? "If it holds WFDB signals, put the .hea file that names it beside it, and open that." : Cure));
    }
}
