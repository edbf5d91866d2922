using System.Net;
using System.Net.Sockets;
using EmgForce.Boards.Sharing;

namespace EmgForce.Simulation.Board;

/// <summary>A TCP port that only this computer can reach, for several clients at once.</summary>
internal sealed class LoopbackPort : IHostPort
{
    private readonly Multiplexer _multiplexer = new(() => Environment.TickCount64, Random.Shared.Next());
    private readonly SocketClients _clients;
    private ReadOnlyMemory<byte> _unread;

    /// <param name="port">0 picks a free one.</param>
    public LoopbackPort(int port = 0)
    {
        var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
        }
        catch (SocketException problem)
        {
            listener.Dispose();
            throw new IOException($"Cannot listen on 127.0.0.1:{port}: {problem.Message}. Choose another port, or 0 for any.", problem);
        }

        Name = $"tcp://{listener.LocalEndpoint}";
        _clients = new SocketClients(listener.Server, _multiplexer, () => Environment.TickCount64);
    }

    public string Name { get; }

    public int Read(Span<byte> bytes)
    {
        if (_unread.IsEmpty)
        {
            _clients.Read();
            _unread = _multiplexer.ToBoard();
            _clients.Write();
        }

        int count = Math.Min(bytes.Length, _unread.Length);
        _unread.Span[..count].CopyTo(bytes);
        _unread = _unread[count..];
        return count;
    }

    public int Write(ReadOnlySpan<byte> bytes)
    {
        _multiplexer.FromBoard(bytes);
        _clients.Write();
        return bytes.Length;
    }

    public void Dispose() => _clients.Dispose();
}
