using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using EmgForce.Bench.Client;
using EmgForce.Recordings;

namespace EmgForce.Bench.Recorder;

/// <param name="Names">One for each number on a line.</param>
/// <param name="FullScale">The largest value, which sets the step: 1 / 8,388,607 of it.</param>
internal sealed record ForceFormat(IReadOnlyList<string> Names, string Unit, int FullScale)
{
    internal IEnumerable<BdfSignal> Signals => Names.Select(name => new BdfSignal(name, SignalRole.Target, Unit, FullScale));

    internal void Check()
    {
        TargetNames.Check(Names, "--force-names");
        if (!BdfSignal.Fits(Unit, BdfSignal.UnitLength) || FullScale is < 1 or > BdfSignal.LargestScale)
        {
            throw new InputException(
                $"--force-unit takes up to {BdfSignal.UnitLength} ASCII characters, "
                + $"and --force-max 1 to {BdfSignal.LargestScale}.");
        }
    }
}

/// <summary>
/// An instrument that prints lines of numbers. It has no clock in common with the board, so arrival is its time.
/// </summary>
internal sealed partial class ForceGauge : IDisposable
{
    private const int LongestLine = 256;

    private readonly Stream _stream;
    private readonly ConcurrentQueue<(long ArrivedAt, double[] Values)> _lines = new();
    private volatile bool _ended;

    /// <summary>Takes over a stream whose reads block.</summary>
    public ForceGauge(Stream stream, string port, ForceFormat format)
    {
        (_stream, Port, Format) = (stream, port, format);
        new Thread(Listen) { IsBackground = true, Name = "force gauge" }.Start();
    }

    public string Port { get; }

    public ForceFormat Format { get; }

    internal bool HasEnded => _ended;

    /// <summary>The newest line by the last <see cref="MoveTo"/>; null before the first.</summary>
    internal (long ArrivedAt, double[] Values)? Current { get; private set; }

    public static ForceGauge Open(string port, int baud, ForceFormat format)
    {
        format.Check();
        return new ForceGauge(Ports.OpenSerial(port, baud).BaseStream, port, format);
    }

    // Closing a port whose far end has gone can hang.
    public void Dispose() => Task.WaitAny([Task.Run(_stream.Dispose)], TimeSpan.FromSeconds(1));

    /// <summary>Numbers between spaces, commas, semicolons or labels such as "Fx:". Null unless there are just so many.</summary>
    internal static double[]? Parse(string line, int count)
    {
        double[] values =
            [.. Number().Matches(line).Select(match => double.Parse(match.ValueSpan, CultureInfo.InvariantCulture))];
        return values.Length == count && values.All(double.IsFinite) ? values : null;
    }

    internal void MoveTo(long timestamp)
    {
        while (_lines.TryPeek(out var line) && line.ArrivedAt <= timestamp && _lines.TryDequeue(out line))
        {
            Current = line;
        }
    }

    [GeneratedRegex(@"(?<=^|[\s,;:=])[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?(?![0-9.:=])")]
    private static partial Regex Number();

    private void Listen()
    {
        byte[] bytes = new byte[LongestLine];

        // Null until a line begins: the port may have been opened in the middle of a number.
        StringBuilder? line = null;
        try
        {
            while (_stream.Read(bytes) is > 0 and int count)
            {
                foreach (byte next in bytes.AsSpan(0, count))
                {
                    if (next is not ((byte)'\r' or (byte)'\n'))
                    {
                        line = line?.Length < LongestLine ? line.Append((char)next) : null;
                        continue;
                    }

                    if (line is not null && Parse(line.ToString(), Format.Names.Count) is { } values)
                    {
                        _lines.Enqueue((Stopwatch.GetTimestamp(), values));
                    }

                    line = new StringBuilder();
                }
            }
        }
        catch (Exception problem) when (problem is IOException or InvalidOperationException or OperationCanceledException
            or UnauthorizedAccessException)
        {
            // Each is a way of saying that the port has gone, which the recorder reports.
        }

        _ended = true;
    }
}
