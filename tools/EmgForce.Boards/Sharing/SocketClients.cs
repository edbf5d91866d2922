using System.Net.Sockets;

namespace EmgForce.Boards.Sharing;

/// <summary>The clients that reach a <see cref="Multiplexer"/> through a listening socket, which this owns. Nothing blocks.</summary>
internal sealed class SocketClients(Socket listener, Multiplexer multiplexer, Func<long> clockMs) : IDisposable
{
    /// <summary>Less than any client waits for an answer.</summary>
    private const int LongestPauseMs = 3000;

    private readonly List<Client> _clients = [];
    private readonly byte[] _buffer = new byte[8192];
    private long _readAtMs = clockMs();

    /// <summary>For a caller that waits until one has something to read.</summary>
    public List<Socket> Sockets => [listener, .. _clients.Select(client => client.Socket)];

    public void Read()
    {
        AcceptAll();

        // After this program was suspended, a waiting request's sender may have given up. One that has not will repeat it.
        bool outdated = clockMs() - _readAtMs > LongestPauseMs;
        _readAtMs = clockMs();
        foreach (Client client in _clients.ToList())
        {
            int count;
            SocketError error;
            do
            {
                count = client.Socket.Receive(_buffer, SocketFlags.None, out error);
            }
            while (outdated && count > 0);

            multiplexer.FromClient(client.Session, _buffer.AsSpan(0, count));
            if (count == 0 && error != SocketError.WouldBlock)
            {
                multiplexer.Disconnect(client.Session);
                _clients.Remove(client);
                client.Socket.Dispose();
            }
        }
    }

    public void Write() => _clients.ForEach(client => client.Flush());

    public void Dispose()
    {
        Sockets.ForEach(socket => socket.Dispose());
        _clients.Clear();
    }

    private void AcceptAll()
    {
        try
        {
            while (listener.Poll(0, SelectMode.SelectRead))
            {
                Socket socket = listener.Accept();
                _clients.Add(new Client(socket, multiplexer.Connect()));
                socket.Blocking = false;
                if (socket.ProtocolType == ProtocolType.Tcp)
                {
                    socket.NoDelay = true;
                }
            }
        }
        catch (SocketException)
        {
            // A connection that failed so soon must not end the board.
        }
    }

    private sealed record Client(Socket Socket, Session Session)
    {
        private ReadOnlyMemory<byte> _unsent;

        // A client that has gone is dismissed by Read, once its last requests have been taken.
        public void Flush()
        {
            for (int sent = 1; sent > 0; _unsent = _unsent[sent..])
            {
                _unsent = _unsent.IsEmpty ? Session.Receive() : _unsent;
                sent = _unsent.IsEmpty ? 0 : Socket.Send(_unsent.Span, SocketFlags.None, out _);
            }
        }
    }
}
