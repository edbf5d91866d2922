using EmgForce.Control.Storage;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>Carries out requests and replies to them. One that needs a token is carried out at most once.</summary>
internal sealed class Requests(
    Device device, IHardware hardware, TransmitQueue queue, Streams streams, InfoWriter info, FileRequests files,
    FlashKeeper flash)
{
    private const int ResultAt = Protocol.HeaderBytes;
    private const int PreambleBytes = 1 + Protocol.TokenBytes;

    private readonly IClock _clock = hardware.Clock;
    private readonly Tokens _tokens = new();
    private readonly MessageWriter _reply = new(
        PreambleBytes + (info.MaxBytes > FaultHistory.MaxBytes ? info.MaxBytes : FaultHistory.MaxBytes), hardware.Checksum);

    // The reply to the last request whose token was accepted, for when it is lost and the request comes again.
    private readonly MessageWriter _kept = new(PreambleBytes + FileRequests.MaxReplyBytes, hardware.Checksum);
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
            Send(Begin(_reply, request), Result.WrongVersion, request);
        }
        else if (type == MessageType.Info)
        {
            Begin(_reply, request);
            _writingInfo = true;
        }
        else if (!Protocol.NeedsToken(type))
        {
            Send(_reply, Execute(type, request, Begin(_reply, request), nowUs), request);
        }
        else
        {
            ExecuteOnce(type, request, nowUs);
        }

        return !_writingInfo;
    }

    private static MessageWriter Begin(MessageWriter reply, MessageReader request)
    {
        reply.Begin(request.Type | Protocol.ReplyBit);
        reply.End += PreambleBytes;
        return reply;
    }

    private void ExecuteOnce(MessageType type, MessageReader request, long nowUs)
    {
        if (request.Sequence == _keptSequence && request.Checksum == _keptChecksum)
        {
            queue.Add(_kept);
        }
        else if (request.Length < Protocol.TokenBytes || !_tokens.IsFresh(request.Int32At(0), nowUs))
        {
            Send(Begin(_reply, request), Result.StaleToken, request);
        }
        else
        {
            _tokens.Revoke();
            _keptSequence = request.Sequence;
            _keptChecksum = request.Checksum;
            Send(_kept, Execute(type, request, Begin(_kept, request), nowUs), request);
        }
    }

    private Result Execute(MessageType type, MessageReader request, MessageWriter reply, long nowUs)
    {
        const int First = Protocol.TokenBytes;
        switch (type)
        {
            case MessageType.Subscribe when request.Length >= 2:
                streams.Subscribe(request.ByteAt(0), request.ByteAt(1), nowUs);
                return Result.Done;
            case MessageType.Stop:
                // An arm or jog that is still on its way must not undo this.
                _tokens.Revoke();
                device.Stop();
                return Result.Done;
            case MessageType.Cue:
                return Result.Done;
            case MessageType.Log:
                flash.History.WriteTo(reply);
                return Result.Done;
            case MessageType.Arm:
                files.Forget();
                device.Arm();
                return Result.Done;
            case MessageType.Bench when request.Length > First && request.ByteAt(First) <= (int)InputMode.TestSignal:
                device.Bench((InputMode)request.ByteAt(First));
                return Result.Done;
            case MessageType.Jog when request.Length > First + 1 && request.ByteAt(First) < device.Board.Limb.Dofs.Length:
                return Jog(request.ByteAt(First), request.ByteAt(First + 1) != 0, nowUs);
            case MessageType.Read when request.Length >= 5 && request.ByteAt(0) == (int)StoredFile.Description:
                return files.ReadDescription(request.Int32At(1), reply);
            case MessageType.Read or (>= MessageType.Begin and <= MessageType.Rollback):
                return !device.Status.Stopped ? Result.NotStopped
                    : !flash.IsLimbStill(nowUs) ? Result.Busy
                    : UseFlash(request, reply);
            case MessageType.Subscribe or MessageType.Bench or MessageType.Jog:
                return Result.Malformed;
            default:
                return Result.UnknownRequest;
        }
    }

    private Result UseFlash(MessageReader request, MessageWriter reply)
    {
        Result result = files.Execute(request, reply);
        flash.OnFlashUsed(_clock.NowUs());
        return result;
    }

    private Result Jog(int dof, bool positive, long nowUs)
    {
        if (!device.Jog(dof, positive))
        {
            return device.Status.Stopped ? Result.Forbidden : Result.NotStopped;
        }

        flash.OnJog(nowUs);
        return Result.Done;
    }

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
