using EmgForce.Binary;
using EmgForce.Control.Storage;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Imu;
using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>Writes the reply to an info request, in steps, since it may be asked while the limb is armed.</summary>
internal sealed class InfoWriter(Device device, ModelStore models, FrameLayout layout, TransmitQueue queue, MessageReader reader)
{
    private const int ChangingBytes = 120 + Models.Model.MaxDofs;

    private readonly byte[] _board =
        Describe(device.Board, device.Accelerator == null ? RuntimeProfile.Stock : RuntimeProfile.Accelerated);
    private readonly StatusWriter _status = new(device);
    private int _part;
    private int _statusAt;

    public int MaxBytes => _board.Length + ChangingBytes + StatusWriter.MaxBytes;

    /// <summary>Writes the next part. True once the reply is whole.</summary>
    public bool Continue(MessageWriter reply, long nowUs)
    {
        switch (_part++)
        {
            case 0:
                reply.WriteBytes(_board, 0, _board.Length);
                reply.WriteByte(models.Skipped ? 1 : 0);
                WriteModel(reply, models.Active);
                return false;
            case 1:
                WriteModel(reply, models.Previous);
                return false;
            case 2:
                WriteFrontEnd(reply, device.FrontEnd);
                return false;
            case 3:
                WriteCounters(reply, nowUs);
                reply.WriteByte(0);
                _statusAt = reply.End;
                return false;
            default:
                if (!_status.Continue(reply))
                {
                    return false;
                }

                reply.Bytes[_statusAt - 1] = (byte)(reply.End - _statusAt);
                WriteModel(reply, models.Trial);
                reply.WriteByte((int)device.Status.Radios);
                _part = 0;
                return true;
        }
    }

    private static byte[] Describe(BoardSetup board, RuntimeProfile running)
    {
        var writer = new ByteWriter();
        writer.WriteText(board.Name);
        writer.WriteByte((int)running);
        writer.WriteByte(board.LinkIsolated ? 1 : 0);
        writer.WriteInt32(board.Link.Baud);
        writer.WriteByte(board.FrontEnd.Channels);
        writer.WriteInt16(board.FrontEnd.RateHz);
        writer.WriteByte(board.FrontEnd.MainsHz);
        writer.WriteByte((int)board.Imu.Kind);
        writer.WriteByte((int)board.Limb.Kind);
        writer.WriteByte(board.Limb.GripDof);
        writer.WriteByte(board.Limb.Dofs.Length);
        foreach (DofSetup dof in board.Limb.Dofs)
        {
            writer.WriteText(dof.Name);
        }

        return writer.ToArray();
    }

    private static void WriteModel(MessageWriter reply, SlotTag? tag)
    {
        reply.WriteInt32(tag == null ? 0 : tag.Size);
        if (tag == null)
        {
            return;
        }

        reply.WriteInt32(tag.Id);
        reply.WriteByte(tag.Needs.Channels);
        reply.WriteInt16(tag.Needs.RateHz);
        reply.WriteByte(tag.Needs.LimbDofs.Length);
        foreach (int dof in tag.Needs.LimbDofs)
        {
            reply.WriteByte(dof);
        }
    }

    private void WriteFrontEnd(MessageWriter reply, Ads1299Driver frontEnd)
    {
        reply.WriteByte((int)frontEnd.State);
        reply.WriteByte((int)frontEnd.Kind);
        reply.WriteInt32(frontEnd.PicovoltsPerCount);
        reply.WriteBytes(layout.Current(), 0, FrameLayout.Bytes);
        FrontEndFailure failure = frontEnd.Failure;
        reply.WriteByte((int)failure.Fault);
        reply.WriteByte(failure.Chip);
        reply.WriteByte(failure.Register);
        reply.WriteInt32(failure.Expected);
        reply.WriteInt32(failure.Actual);
    }

    private void WriteCounters(MessageWriter reply, long nowUs)
    {
        IImu? imu = device.Imu;
        reply.WriteByte((int)(imu == null ? ImuState.Missing : imu.State));
        reply.WriteInt16(imu == null ? -1 : imu.ChipId);
        reply.WriteByte(device.Limb.TroubledJoint);
        DeviceStatus status = device.Status;
        reply.WriteInt32(status.LostFrames);
        reply.WriteInt32(status.MisframedFrames);
        reply.WriteInt32(status.FrontEndRestarts);
        reply.WriteInt32(queue.Dropped);
        reply.WriteInt32(reader.Damaged);
        reply.WriteInt32((int)nowUs);
        reply.WriteInt32((int)(nowUs >> 32));
        reply.WriteByte(status.Load.Percent(nowUs));
        reply.WriteInt32(status.Load.WorstSliceUs);
        reply.WriteInt16(device.Watch.Present);
    }
}
