using EmgForce.Control.Safety;
using EmgForce.Devices.Ads1299;
using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>The requests that can let the limb move, each of which has shown a fresh token.</summary>
internal sealed class MotionRequests(Device device)
{
    private const int First = Protocol.TokenBytes;

    /// <summary>A request that names no holder is the operator's.</summary>
    public static int HolderAt(MessageReader request, int at) =>
        request.Length >= at + sizeof(int) ? request.Int32At(at) : Supervisor.Operator;

    public Result Execute(MessageReader request, MessageWriter reply)
    {
        int fieldBytes = request.Length - First;
        switch ((MessageType)request.Type)
        {
            case MessageType.Arm:
                device.Arm();
                return Result.Done;
            case MessageType.Resume when fieldBytes >= 4:
                device.Resume(request.Int32At(First));
                reply.WriteByte((int)device.Status.Stop);
                return Result.Done;
            case MessageType.Acknowledge when fieldBytes >= 3:
                return Acknowledge(request);
            case MessageType.Bench when fieldBytes >= 1 && request.ByteAt(First) <= (int)InputMode.TestSignal:
                device.Bench((InputMode)request.ByteAt(First));
                return Result.Done;
            case MessageType.Jog when fieldBytes >= 2 && request.ByteAt(First) < device.Board.Limb.Dofs.Length:
                return Jog(request);
            default:
                return Result.Malformed;
        }
    }

    /// <summary>A person can acknowledge only what they have seen, so a newer stop or latch voids the request.</summary>
    private Result Acknowledge(MessageReader request)
    {
        if (request.ByteAt(First + 2) != device.Status.StopCount)
        {
            return Result.Overtaken;
        }

        device.Acknowledge(request.ByteAt(First) | (request.ByteAt(First + 1) << 8), HolderAt(request, First + 3));
        return Result.Done;
    }

    /// <summary>A program's jogs end when someone else stops the limb.</summary>
    private Result Jog(MessageReader request)
    {
        int holder = HolderAt(request, First + 2);
        return !device.Status.Stopped ? Result.NotStopped
            : holder != Supervisor.Operator && holder != device.Supervisor.Holder ? Result.Overtaken
            : device.Jog(request.ByteAt(First), request.ByteAt(First + 1) != 0) ? Result.Done
            : Result.Forbidden;
    }
}
