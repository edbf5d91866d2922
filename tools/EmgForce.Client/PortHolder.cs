using System.IO.Ports;
using System.Net.Sockets;
using EmgForce.Boards.Sharing;

namespace EmgForce.Client;

/// <summary>Holds a serial port open, finds its baud rate, and serves the board on a local socket.</summary>
internal sealed class PortHolder : IDisposable
{
    // Long enough for a request and its first repeat.
    private const int GlanceMs = 500;
    private const int PollUs = 20_000;

    // Ending waits so long for another program's change to the board.
    private const int LingerMs = 5000;

    private static readonly int[] UsualBauds = [460_800, 3_000_000, 921_600, 115_200, 2_000_000];

    private readonly Multiplexer _multiplexer = new(() => Environment.TickCount64, Random.Shared.Next());
    private readonly Lock _turn = new();
    private readonly SerialPort _serial;
    private readonly SocketClients _clients;
    private readonly Wire _wire;
    private readonly Thread _serving;
    private readonly bool _searchesBaud;
    private int _baudsTried;
    private long? _nextBaudAtMs;
    private long _endAtMs = long.MaxValue;
    private volatile bool _lost;

    /// <param name="claim">The lock that makes this the only holder. It is released at the end, or on failure.</param>
    public PortHolder(string port, int? baud, string socketPath, IDisposable claim)
    {
        var listener = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            _serial = Ports.OpenSerial(port, baud ?? UsualBauds[0]);
            Listen(listener, socketPath, port);
        }
        catch
        {
            listener.Dispose();
            _serial?.Dispose();
            claim.Dispose();
            throw;
        }

        _searchesBaud = baud is null;
        _clients = new SocketClients(listener, _multiplexer, () => Environment.TickCount64);
        lock (_turn)
        {
            _wire = new Wire(_serial.BaseStream, FromBoard, () => _lost = true);
        }

        _serving = new Thread(() => Serve(listener, claim)) { IsBackground = true, Name = nameof(PortHolder) };
        _serving.Start();
    }

    /// <summary>Twice round the usual rates, since opening the port may have reset the board.</summary>
    public static TimeSpan BaudSearch => TimeSpan.FromMilliseconds(2 * UsualBauds.Length * 2 * Multiplexer.RepeatMs);

    public void Dispose()
    {
        Volatile.Write(ref _endAtMs, Environment.TickCount64 + LingerMs);
        _serving.Join();
    }

    private static void Listen(Socket listener, string path, string port)
    {
        try
        {
            // A holder that was killed leaves its socket behind.
            File.Delete(path);
            listener.Bind(new UnixDomainSocketEndPoint(path));
            listener.Listen();
        }
        catch (Exception problem) when (problem is SocketException or IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{port} cannot be shared through {path}: {problem.Message.TrimEnd('.')}. Check that folder.", problem);
        }
    }

    private void Serve(Socket listener, IDisposable claim)
    {
        for (bool goesOn = true; goesOn;)
        {
            Socket.Select(_clients.Sockets, null, null, PollUs);
            lock (_turn)
            {
                _clients.Read();
                Exchange();
                long nowMs = Environment.TickCount64, endAtMs = Volatile.Read(ref _endAtMs);
                if (_searchesBaud && !_multiplexer.HasHeardBoard && nowMs >= _nextBaudAtMs)
                {
                    TryNextBaud();
                    _nextBaudAtMs = null;
                }

                goesOn = !_lost && (endAtMs == long.MaxValue || (_multiplexer.IsMidChange && nowMs < endAtMs));
            }
        }

        // In this order, the others find the port free as soon as they learn of the end.
        _wire.Dispose();
        lock (_turn)
        {
            listener.Dispose();
            claim.Dispose();
            _clients.Dispose();
        }
    }

    private void FromBoard(ReadOnlySpan<byte> bytes)
    {
        lock (_turn)
        {
            _multiplexer.FromBoard(bytes);
            Exchange();
        }
    }

    private void Exchange()
    {
        if (_multiplexer.ToBoard() is { Length: > 0 } bytes)
        {
            _wire.Send(bytes);
            _nextBaudAtMs ??= Environment.TickCount64 + GlanceMs;
        }

        _clients.Write();
    }

    private void TryNextBaud()
    {
        try
        {
            _serial.BaudRate = UsualBauds[++_baudsTried % UsualBauds.Length];
        }
        catch (Exception problem) when (problem is IOException or ArgumentException or InvalidOperationException)
        {
            // Not every adapter has every rate.
        }
    }
}
