using System.Collections.Concurrent;
using EmgForce.Client;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Bench.Page;

/// <summary>A board's link in memory. Its clients' writes arrive whole, and each hears all that the board says.</summary>
internal sealed class SharedCable : IHostPort
{
    private readonly Queue<byte> _toBoard = new();
    private readonly ConcurrentDictionary<End, string> _ends = new();

    public string Name => "cable";

    public BoardClient Open(string client)
    {
        var end = new End(this);
        _ends[end] = client;
        return new BoardClient(end, Name);
    }

    /// <summary>From now on, nothing that this client says arrives.</summary>
    public void Cut(string client) => _ends.Where(end => end.Value == client).ToList().ForEach(end => end.Key.Dispose());

    public int Read(Span<byte> bytes)
    {
        lock (_toBoard)
        {
            int count = 0;
            while (count < bytes.Length && _toBoard.TryDequeue(out byte next))
            {
                bytes[count++] = next;
            }

            return count;
        }
    }

    public int Write(ReadOnlySpan<byte> bytes)
    {
        foreach (End end in _ends.Keys)
        {
            end.Heard.Add(bytes.ToArray());
        }

        return bytes.Length;
    }

    public void Dispose() => _ends.Keys.ToList().ForEach(end => end.Dispose());

    private sealed class End(SharedCable cable) : MemoryStream
    {
        public BlockingCollection<byte[]> Heard { get; } = [];

        // The server writes no more at once than a client reads.
        public override int Read(byte[] buffer, int offset, int count)
        {
            byte[] bytes = Heard.Take();
            bytes.CopyTo(buffer.AsSpan(offset, count));
            return bytes.Length;
        }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            lock (cable._toBoard)
            {
                foreach (byte value in cable._ends.ContainsKey(this) ? buffer : [])
                {
                    cable._toBoard.Enqueue(value);
                }
            }
        }

        protected override void Dispose(bool disposing)
        {
            cable._ends.TryRemove(this, out _);
            Heard.Add([]);
            base.Dispose(disposing);
        }
    }
}
