using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using EmgForce.Recordings;

namespace EmgForce.Client.Recorder;

/// <param name="Names">One for each number on a line.</param>
/// <param name="FullScale">The largest value, which sets the step: 1 / 8,388,607 of it.</param>
internal sealed record ForceFormat(
    IReadOnlyList<string> Names, string Unit = ForceFormat.UsualUnit, int FullScale = ForceFormat.UsualFullScale,
    int Baud = ForceFormat.UsualBaud)
{
    public const string UsualUnit = "N";
    public const int UsualFullScale = 10_000, UsualBaud = 115_200;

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
    private volatile int _strayCount;

    private ForceGauge(Stream stream, string port, ForceFormat format)
    {
        (_stream, Port, Format) = (stream, port, format);
        new Thread(Listen) { IsBackground = true, Name = "force gauge" }.Start();
    }

    public string Port { get; }

    public ForceFormat Format { get; }

    internal bool HasEnded => _ended;

    /// <summary>The newest line by the last <see cref="MoveTo"/>; null before the first.</summary>
    internal (long ArrivedAt, double[] Values)? Current { get; private set; }

    public static ForceGauge Open(string port, ForceFormat format)
    {
        format.Check();
        return new ForceGauge(Ports.OpenSerial(port, format.Baud, "force gauge").BaseStream, port, format);
    }

    // Closing a port whose far end has gone can hang.
    public void Dispose() => Task.WaitAny([Task.Run(_stream.Dispose)], TimeSpan.FromSeconds(1));

    /// <summary>Numbers between spaces, commas, semicolons or labels such as "Fx:". None if one is out of range.</summary>
    internal static double[] Parse(string line)
    {
        double[] values =
            [.. Number().Matches(line).Select(match => double.Parse(match.ValueSpan, CultureInfo.InvariantCulture))];
        return values.All(double.IsFinite) ? values : [];
    }

    /// <summary>Why no line has been of use.</summary>
    internal string ExplainSilence() => _strayCount > 0
        ? $"The force gauge on {Port} sends {_strayCount} number(s) a line, not one for each of: {string.Join(", ", Format.Names)}. "
            + "Choose as many motions or, in a terminal, --force-names."
        : $"The force gauge on {Port} sent no line of numbers. Check that it is on, and set to {Format.Baud} baud.";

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

                    double[] values = Parse(line?.ToString() ?? "");
                    if (values.Length == Format.Names.Count)
                    {
                        _lines.Enqueue((Stopwatch.GetTimestamp(), values));
                    }
                    else if (values.Length > 0)
                    {
                        _strayCount = values.Length;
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
