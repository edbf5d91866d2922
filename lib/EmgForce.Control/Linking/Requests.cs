using EmgForce.Binary;
using EmgForce.Control.Safety;
using EmgForce.Control.Scheduling;
using EmgForce.Devices.Buses;
using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>Admits requests and replies to them. One that needs a token is carried out at most once.</summary>
internal sealed class Requests(Device device, IChecksum checksum, TransmitQueue queue, Streams streams, InfoWriter info, FileRequests files)
{
    private const int ResultAt = Protocol.HeaderBytes;
    private const int PreambleBytes = 1 + Protocol.TokenBytes;

    private readonly IClock _clock = device.Parts.Clock;
    private readonly Tokens _tokens = new();
    private readonly MotionRequests _motion = new(device);
    private readonly MessageWriter _reply = new(
        PreambleBytes + (info.MaxBytes > FaultLog.MaxBytes ? info.MaxBytes : FaultLog.MaxBytes), checksum);

    // The reply to the last request whose token was accepted, for when it is lost and the request comes again.
    private readonly MessageWriter _kept = new(PreambleBytes + FileRequests.MaxReplyBytes, checksum);
    private int _keptSequence = -1;
    private int _keptChecksum;
    private bool _writingInfo;

    /// <summary>Does a piece of the work for the frame that the reader holds. False until it is finished.</summary>
    public bool Step(MessageReader request, long nowUs)
    {
        var type = (MessageType)request.Type;
        if (_writingInfo)
        {
            _writingInfo = !info.Continue(_reply, nowUs);
            if (!_writingInfo)
            {
                Send(_reply, Result.Done, request);
            }
        }
        else if (request.Version != Protocol.Version)
        {
            // A stop is obeyed in any version, as the operator's, since its fields cannot be trusted.
            if (type == MessageType.Stop)
            {
                Stop(Supervisor.Operator);
            }

            Refuse(Result.WrongVersion, request);
        }
        else if (type == MessageType.Info)
        {
            Begin(_reply, request);
            _writingInfo = true;
        }
        else
        {
            return Admit(type, request, nowUs);
        }

        return !_writingInfo;
    }

    private static MessageWriter Begin(MessageWriter reply, MessageReader request)
    {
        reply.Begin(request.Type | Protocol.ReplyBit);
        reply.End += PreambleBytes;
        return reply;
    }

    private static void WriteSpeed(MessageWriter reply, SpeedProbe? speed)
    {
        if (speed != null)
        {
            reply.WriteInt32(speed.InstructionsPerSecond);
            reply.WriteInt32(speed.BusCallUs);
            reply.WriteInt32(speed.CollectionUs);
            reply.WriteInt32(speed.FreeHeapBytes);
        }
    }

    private bool Admit(MessageType type, MessageReader request, long nowUs)
    {
        RequestNeeds needs = Protocol.NeedsOf(type);
        if (needs == RequestNeeds.Unknown)
        {
            Refuse(Result.UnknownRequest, request);
        }
        else if (needs == RequestNeeds.Nothing)
        {
            Send(_reply, ExecutePlain(type, request, Begin(_reply, request), nowUs), request);
        }
        else if (request.Sequence == _keptSequence && request.Checksum == _keptChecksum)
        {
            queue.Add(_kept);
        }
        else if (request.Length < Protocol.TokenBytes || !_tokens.IsFresh(request.Int32At(0), nowUs))
        {
            Refuse(Result.StaleToken, request);
        }
        else if (type == MessageType.Bench && device.Flash!.LatchesUnsaved
            && device.Status.Driver == Driver.Nobody && device.Status.Stopped)
        {
            // The stop reaches flash within 0.3 s, and that stall would tear a hole in the bench's samples.
            return false;
        }
        else
        {
            ExecuteOnce(needs, request, nowUs);
        }

        return true;
    }

    private void ExecuteOnce(RequestNeeds needs, MessageReader request, long nowUs)
    {
        _tokens.Revoke();
        _keptSequence = request.Sequence;
        _keptChecksum = request.Checksum;
        Begin(_kept, request);
        Result result = needs == RequestNeeds.TokenAndFlash ? UseFlash(request, _kept, nowUs) : _motion.Execute(request, _kept);
        if (!device.Status.Stopped)
        {
            files.Forget();
        }

        Send(_kept, result, request);
    }

    private Result ExecutePlain(MessageType type, MessageReader request, MessageWriter reply, long nowUs)
    {
        switch (type)
        {
            case MessageType.Subscribe when request.Length >= 2:
                streams.Subscribe(request.ByteAt(0), request.ByteAt(1), nowUs);
                return Result.Done;
            case MessageType.Stop:
                Stop(MotionRequests.HolderAt(request, 0));
                return Result.Done;
            case MessageType.Cue:
                return Result.Done;
            case MessageType.Log:
                reply.WriteBytes(device.Log.Bytes, 0, device.Log.Length);
                return Result.Done;
            case MessageType.Speed:
                WriteSpeed(reply, device.Parts.Speed);
                return Result.Done;
            case MessageType.RenewTrial when request.Length >= sizeof(int):
                return files.RenewTrial(request.Int32At(0), nowUs);
            case MessageType.Read when request.Length >= 5 && request.ByteAt(0) == (int)StoredFile.Description:
                return files.ReadDescription(request.Int32At(1), reply);
            case MessageType.Read:
                return UseFlash(request, reply, nowUs);
            default:
                return Result.Malformed;
        }
    }

    private void Stop(int holder)
    {
        // An arm or jog that is still on its way must not undo this.
        _tokens.Revoke();
        device.Stop(holder);
    }

    private Result UseFlash(MessageReader request, MessageWriter reply, long nowUs) =>
        !device.Status.Stopped ? Result.NotStopped
        : !device.Arbiter.IsStill(nowUs) ? Result.Busy
        : files.Execute(request, reply);

    private void Refuse(Result result, MessageReader request) => Send(Begin(_reply, request), result, request);

    // The token is taken after the work, which may have been slow.
    private void Send(MessageWriter reply, Result result, MessageReader request)
    {
        int end = reply.End;
        reply.End = ResultAt;
        reply.WriteByte((int)result);
        reply.WriteInt32(_tokens.Issue(_clock.NowUs()));
        reply.End = end;
        reply.Seal(request.Sequence);
        queue.Add(reply);
    }
}
