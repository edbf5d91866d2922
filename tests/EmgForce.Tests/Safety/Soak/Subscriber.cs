using EmgForce.Binary;
using EmgForce.Client;
using EmgForce.Link;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Safety.Soak;

/// <summary>A client in virtual time that takes every stream, through the desktop's own decoder.</summary>
internal sealed class Subscriber
{
    private const int ListenUs = 10_000, RenewUs = 500_000;

    private readonly SimulatedBoard _board;
    private readonly MessageWriter _request = new(Protocol.MaxRequestPayload, new ManagedChecksum());
    private readonly MessageReader _reader = new(Protocol.MaxPayload, new ManagedChecksum());
    private readonly TelemetryDecoder _decoder = new();
    private long _listenAtUs, _renewAtUs;
    private int _sequence = ushort.MaxValue - 10;
    private int _telemetrySequence;
    private int _token;
    private (int Type, int Sequence) _awaited;
    private byte[] _reply;

    public Subscriber(SimulatedBoard board)
    {
        _board = board;
        board.Observer += Listen;
    }

    public long NextSample { get; private set; }

    public BoardStatus Status { get; private set; }

    public long Statuses { get; private set; }

    /// <summary>Samples that were missing or bridged, and messages whose numbers were passed over.</summary>
    public long Losses { get; private set; }

    /// <summary>Repeats a request until it is done, and returns the reply's own fields.</summary>
    public ByteReader Ask(MessageType type)
    {
        const int PreambleBytes = 1 + Protocol.TokenBytes;
        for (int tries = 0; tries < 4; tries++)
        {
            Send(type, Protocol.NeedsToken(type) ? BitConverter.GetBytes(_token) : []);
            (_awaited, _reply) = (((int)type | Protocol.ReplyBit, (ushort)_sequence), null);
            if (_board.RunUntil(() => _reply is not null, 1) && _reply[0] == (int)Result.Done)
            {
                return new ByteReader(_reply, PreambleBytes, _reply.Length - PreambleBytes);
            }
        }

        throw new AssertFailedException($"{type} was not done: {_board.Describe()}");
    }

    /// <summary>Repeats the last request with a wrong checksum.</summary>
    public void SendDamaged()
    {
        _request.Bytes[_request.End - 1] ^= 1;
        _board.Link.Send(_request.Bytes.AsSpan(0, _request.End));
    }

    private void Send(MessageType type, byte[] fields)
    {
        _request.Begin((int)type);
        _request.WriteBytes(fields, 0, fields.Length);
        _request.Seal(++_sequence);
        _board.Link.Send(_request.Bytes.AsSpan(0, _request.End));
    }

    private void Listen()
    {
        if (_board.NowUs < _listenAtUs)
        {
            return;
        }

        _listenAtUs = _board.NowUs + ListenUs;
        if (_board.NowUs >= _renewAtUs)
        {
            _renewAtUs = _board.NowUs + RenewUs;
            Send(MessageType.Subscribe, [Protocol.SampleStream | Protocol.ImuStream, 1]);
        }

        for (int room = _reader.MakeRoom(), count; (count = _board.Link.Receive(_reader.Bytes.AsSpan(_reader.End, room))) > 0;)
        {
            for (_reader.Added(count); !_reader.Starved;)
            {
                if (_reader.Scan(_reader.Bytes.Length))
                {
                    Take();
                }
            }

            room = _reader.MakeRoom();
        }
    }

    private void Take()
    {
        if (_reader.Type >= Protocol.ReplyBit)
        {
            _token = _reader.Int32At(1);
            bool awaited = (_reader.Type, _reader.Sequence) == _awaited;
            _reply = awaited ? _reader.Bytes.AsSpan(_reader.PayloadAt, _reader.Length).ToArray() : _reply;
            return;
        }

        Losses += (ushort)(_reader.Sequence - _telemetrySequence - 1);
        _telemetrySequence = _reader.Sequence;
        switch (_decoder.Read((MessageType)_reader.Type, new ByteReader(_reader.Bytes, _reader.PayloadAt, _reader.Length)))
        {
            case SampleBlock block:
                Assert.IsFalse(block.Restarted, $"The index went back from {NextSample} to {block.FirstSample}.");
                Losses += block.Missing + block.Bridged.Count(bridged => bridged);
                NextSample = block.FirstSample + block.Length;
                break;
            case BoardStatus status:
                (Status, Statuses) = (status, Statuses + 1);
                break;
        }
    }
}
