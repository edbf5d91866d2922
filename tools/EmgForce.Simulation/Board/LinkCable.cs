using EmgForce.Binary;
using EmgForce.Link;
using EmgForce.Simulation.Wearer;

namespace EmgForce.Simulation.Board;

/// <summary>The desktop's end of the link, and what can go wrong on the way, in both directions.</summary>
internal sealed class LinkCable
{
    /// <summary>What a desktop keeps for a program that has stopped reading.</summary>
    private const int MostUnread = 1 << 20;

    private readonly VirtualClock _clock;
    private readonly FaultSchedule _faults;
    private readonly Random _random;
    private readonly Queue<(long AtUs, byte Value)> _toBoard = new();
    private readonly Queue<(long AtUs, byte Value)> _toHost = new();
    private readonly byte[] _chunk = new byte[256];
    private readonly MessageReader _screen = new(Protocol.MaxRequestPayload, new ManagedChecksum());
    private readonly LiveWearer? _wearer;

    internal LinkCable(VirtualClock clock, int baud, FaultSchedule faults, int seed, LiveWearer? wearer)
    {
        (_clock, _faults, _random, _wearer) = (clock, faults, new Random(seed), wearer);
        Uart = new SimulatedUart(clock, baud);
        Pace = new DesktopPace(clock);
    }

    /// <summary>The board's end.</summary>
    public SimulatedUart Uart { get; }

    /// <summary>Bytes sent that have not reached the board yet.</summary>
    public int Unsent => _toBoard.Count + Uart.IncomingBytes;

    /// <summary>Whether anything was ever sent to the board, which only then has reason to use the link.</summary>
    internal bool InUse { get; private set; }

    internal DesktopPace Pace { get; }

    public void Send(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
        {
            InUse = true;
            ShowCues(value);
            Carry(value, _toBoard);
        }

        Pump();
    }

    /// <summary>Returns how many bytes had arrived from the board.</summary>
    public int Receive(Span<byte> bytes) => Take(_toHost, bytes);

    internal void Pump()
    {
        while (Uart.TryTake(out byte value, out _))
        {
            Carry(value, _toHost);
        }

        while (_toHost.Count > MostUnread)
        {
            _toHost.Dequeue();
        }

        for (int count; (count = Take(_toBoard, _chunk)) > 0;)
        {
            Uart.Far.Write(_chunk, 0, count);
        }

        if (_faults.Has(FaultKind.LinkFlood) && !_faults.Has(FaultKind.LinkUnplug) && Uart.IncomingBytes < _chunk.Length)
        {
            _random.NextBytes(_chunk);
            Uart.Far.Write(_chunk, 0, _chunk.Length);
        }
    }

    // A wearer reads cues off the desktop's screen, so no fault of the cable touches them.
    private void ShowCues(byte value)
    {
        _screen.MakeRoom();
        _screen.Bytes[_screen.End] = value;
        _screen.Added(1);
        while (!_screen.Starved)
        {
            if (!_screen.Scan(Protocol.MaxRequestPayload))
            {
                continue;
            }

            Pace.Hear(_screen);
            if (_screen.Type == (int)MessageType.Cue)
            {
                _wearer?.Cue(new Intent(CuedEffort(0), CuedEffort(1), CuedEffort(2)), new StrayEffort(CuedEffort(3), CuedEffort(4)));
            }
        }
    }

    private double CuedEffort(int motion) => motion < _screen.Length ? (sbyte)_screen.ByteAt(motion) / 100.0 : 0;

    private void Carry(byte value, Queue<(long AtUs, byte Value)> queue)
    {
        if (_faults.Has(FaultKind.LinkUnplug) || Strikes(FaultKind.LinkDrop))
        {
            return;
        }

        int flipped = Strikes(FaultKind.LinkCorrupt) ? 1 << _random.Next(8) : 0;
        queue.Enqueue((_clock.NowUs() + 1000L * _faults[FaultKind.LinkDelay], (byte)(value ^ flipped)));
    }

    private bool Strikes(FaultKind kind) => _faults.Has(kind) && _random.Next(_faults[kind]) == 0;

    private int Take(Queue<(long AtUs, byte Value)> queue, Span<byte> bytes)
    {
        int count = 0;
        while (count < bytes.Length && queue.TryPeek(out (long AtUs, byte Value) next) && next.AtUs <= _clock.NowUs())
        {
            bytes[count++] = queue.Dequeue().Value;
        }

        return count;
    }
}
