using EmgForce.Binary;
using EmgForce.Control.Storage;
using EmgForce.Devices.Buses;
using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>The board's end of the link. It decides which small piece of its work comes next, and rations receiving.</summary>
internal sealed class LinkService : IDeviceService
{
    private const int TickUs = 100_000;
    private const int PollUs = 25_000;

    // While samples stream, a silent line is read about once a hop.
    private const int StreamingPollUs = 50_000;
    private const int EagerPollUs = 1000;
    private const int EagerForUs = 100_000;
    private const int SilenceUs = 150_000;

    // While armed, each poll is worth one read and one scan of this many bytes, and a request is followed by a rest.
    private const int ScanBytes = 24;
    private const int ArmedRestUs = 50_000;

    private readonly DeviceStatus _status;
    private readonly ISerialLine _line;
    private readonly MessageReader _reader;
    private readonly TransmitQueue _queue;
    private readonly Streams _streams;
    private readonly Requests _requests;
    private long _wakeAtUs;
    private long _receiveAtUs;
    private long _tickAtUs;
    private long _heardAtUs;
    private long _eagerUntilUs;
    private int _decisions;
    private bool _holdsRequest;
    private bool _sentLast;

    public LinkService(Device device, ISerialLine line, IChecksum checksum, ModelStore models, FileRequests files)
    {
        BoardSetup board = device.Board;
        int telemetryBytes = board.Profile == RuntimeProfile.Stock ? 1536 : 16_384;
        var layout = new FrameLayout(device);
        _status = device.Status;
        _line = line;
        _reader = new MessageReader(Protocol.MaxRequestPayload, checksum);
        _queue = device.Accelerator == null
            ? new PacedQueue(_line, device.Parts.Clock, board.Link.Baud, telemetryBytes)
            : new NativeQueue(device.Accelerator, board.Link.Baud);
        _streams = new Streams(device, layout, _queue, checksum);
        _requests = new Requests(device, checksum, _queue, _streams, new InfoWriter(device, models, layout, _queue, _reader), files);
    }

    public void OnFrames(byte[] frames, int offset, int frameCount, int firstSample)
    {
        SampleWriter? samples = _streams.Samples;
        if (samples != null)
        {
            samples.Send(frames, offset, frameCount, firstSample);
            _wakeAtUs = 0;
        }
    }

    public bool Step(long nowUs)
    {
        if (_status.Decisions != _decisions)
        {
            _decisions = _status.Decisions;
            if (_streams.OnDecision(nowUs))
            {
                _wakeAtUs = 0;
            }
        }

        if (nowUs < _wakeAtUs)
        {
            return false;
        }

        // A request goes first, since it may be a stop; sending and receiving take turns, so that neither starves.
        if (_holdsRequest)
        {
            Answer(nowUs);
            return true;
        }

        if (_streams.Pending)
        {
            _streams.Step();
            return true;
        }

        TransmitQueue queue = _queue;
        if (nowUs >= queue.SendAtUs && (nowUs < _receiveAtUs || !_sentLast))
        {
            _sentLast = true;
            _wakeAtUs = queue.Send(nowUs);
        }
        else if (nowUs >= _receiveAtUs)
        {
            _sentLast = false;
            Receive(nowUs);
            _wakeAtUs = _holdsRequest || _streams.Pending ? 0 : queue.SendAtUs;
        }
        else
        {
            _wakeAtUs = queue.SendAtUs < _receiveAtUs ? queue.SendAtUs : _receiveAtUs;
            return false;
        }

        if (_wakeAtUs > _receiveAtUs)
        {
            _wakeAtUs = _receiveAtUs;
        }

        return true;
    }

    private void Answer(long nowUs)
    {
        if (_requests.Step(_reader, nowUs))
        {
            _holdsRequest = false;
            _receiveAtUs = _status.IsArmed ? nowUs + ArmedRestUs : 0;
            if ((MessageType)_reader.Type is MessageType.Read or MessageType.Begin or MessageType.Chunk)
            {
                _eagerUntilUs = nowUs + EagerForUs;
            }
        }
    }

    private void Receive(long nowUs)
    {
        bool armed = _status.IsArmed;
        if (nowUs >= _tickAtUs)
        {
            _tickAtUs = nowUs + TickUs;
            _streams.Tick(nowUs);
        }

        MessageReader reader = _reader;
        if (!reader.Starved)
        {
            // Replies and telemetry are ignored, so that a line which echoes starts no conversation.
            _holdsRequest = reader.Scan(ScanBytes) && reader.Type < (int)MessageType.Samples;
            _receiveAtUs = armed ? nowUs + PollUs : 0;
            return;
        }

        int room = reader.MakeRoom();
        int count = _line.Read(reader.Bytes, reader.End, armed && room > ScanBytes ? ScanBytes : room);
        if (count > 0)
        {
            reader.Added(count);
            _heardAtUs = nowUs;
        }
        else if (reader.End > 0 && nowUs - _heardAtUs > SilenceUs)
        {
            reader.Abandon();
        }
        else
        {
            _receiveAtUs = nowUs + (!armed && nowUs < _eagerUntilUs ? EagerPollUs
                : _streams.Samples != null && reader.End == 0 ? StreamingPollUs
                : PollUs);
        }
    }
}
