using System.Net;
using System.Net.Sockets;

namespace EmgForce.Simulation.Board;

/// <summary>A TCP port that only this computer can reach. A second client waits until the first has left.</summary>
internal sealed class LoopbackPort : IHostPort
{
    private readonly TcpListener _listener;
    private Socket? _client;

    /// <param name="port">0 picks a free one.</param>
    public LoopbackPort(int port = 0)
    {
        _listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            _listener.Start();
        }
        catch (SocketException problem)
        {
            _listener.Dispose();
            throw new IOException($"Cannot listen on 127.0.0.1:{port}: {problem.Message}. Choose another port, or 0 for any.", problem);
        }

        Name = $"tcp://{_listener.LocalEndpoint}";
    }

    public string Name { get; }

    public int Read(Span<byte> bytes)
    {
        if (_client == null)
        {
            if (!_listener.Pending())
            {
                return 0;
            }

            _client = _listener.AcceptSocket();
            (_client.Blocking, _client.NoDelay) = (false, true);
        }

        int count = _client.Receive(bytes, SocketFlags.None, out SocketError error);
        if (error != SocketError.WouldBlock && (error != SocketError.Success || count == 0))
        {
            _client.Dispose();
            _client = null;
        }

        return count;
    }

    // A client that has gone is dismissed by Read, once its last requests have been taken.
    public int Write(ReadOnlySpan<byte> bytes)
    {
        if (_client == null)
        {
            return bytes.Length;
        }

        int count = _client.Send(bytes, SocketFlags.None, out SocketError error);
        return error is SocketError.Success or SocketError.WouldBlock ? count : bytes.Length;
    }

    public void Dispose()
    {
        _client?.Dispose();
        _listener.Dispose();
    }
}
