using EmgForce.Devices.Actuators.ServoBus;
using static EmgForce.Devices.Actuators.Feetech.StsAddress;

namespace EmgForce.Devices.Actuators.Feetech;

/// <summary>
/// One STS servo. Any goal turns its torque on, so none is written before its position is known. One that is found holding, as
/// after a reset of the processor, keeps its goal.
/// </summary>
internal sealed class StsServo(Joint joint) : BusServo(joint, seed: 0)
{
    /// <summary>Error bits. The first three last as long as their cause; overcurrent and overload last until the next goal.</summary>
    private const int Voltage = 0x01, Encoder = 0x02, Overheat = 0x04;
    private const int PositionAt = Position - TorqueLimit, TemperatureAt = Temperature - TorqueLimit;
    private const int SignBit = 0x8000;

    /// <summary>Ticks a second. 0 would mean either no limit or no motion, by a stored setting.</summary>
    private const int FullSpeed = 3400;

    /// <summary>Of the torque at which the servo protects itself. Below it a grip lasts, and a reboot shows in the report.</summary>
    private const int UsablePercent = 90;

    private Stage _stage;
    private int _minAngle;
    private int _maxAngle;
    private int _mostTorque;
    private int _torque;
    private int _goal;

    private enum Stage
    {
        ReadLimits, ReadState, ReadReport, WriteTorque, WriteGoal, TorqueOn, Running,
    }

    public override bool Report(ReplyReader reply)
    {
        byte[] bytes = reply.Bytes;
        int at = reply.DataAt;
        if (reply.Error != 0)
        {
            Restart(HealthOf(reply), HeardAtUs + PatienceUs);
            return true;
        }

        if ((bytes[at] | (bytes[at + 1] << 8)) != _torque)
        {
            Restart(LimbHealth.Starting, 0);
            return true;
        }

        Joint.Observe(Angle(bytes[at + PositionAt] | (bytes[at + PositionAt + 1] << 8)));
        return bytes[at + TemperatureAt] != TemperatureC && FollowHeat(bytes[at + TemperatureAt]);
    }

    public override int Ask(RequestPacket packet)
    {
        var request = (StsPacket)packet;
        switch (_stage)
        {
            case Stage.ReadLimits:
                // With a spare byte, or a late report could pass for this reply.
                return Read(request, ByteOrder, MaxTorque + 3 - ByteOrder);
            case Stage.ReadState:
                return Read(request, Mode, Goal + 2 - Mode);
            case Stage.ReadReport:
                return Read(request, TorqueLimit, ReportSize);
            case Stage.WriteGoal:
                request.BeginWrite(Joint.Output, Acceleration);
                request.PutByte(0);
                request.PutWord(Joint.Goal);
                request.PutWord(0);
                request.PutWord(FullSpeed);
                return 0;
            case Stage.TorqueOn:
                request.BeginWrite(Joint.Output, TorqueEnable);
                request.PutByte(1);
                return 0;
            default:
                _torque = CutBack(_mostTorque);
                request.BeginWrite(Joint.Output, TorqueLimit);
                request.PutWord(_torque);
                return 0;
        }
    }

    public override void Answer(ReplyReader reply, int size, long nowUs)
    {
        int forbidden = _stage <= Stage.WriteGoal ? Voltage | Encoder | Overheat : 0xFF;
        if ((reply.Error & forbidden) != 0 || !Take(reply))
        {
            Restart(HealthOf(reply), nowUs + PatienceUs);
        }
        else if (_stage < Stage.TorqueOn)
        {
            _stage++;
        }
        else
        {
            _stage = Stage.Running;
            Run();
        }
    }

    protected override void StartOver() => _stage = Stage.ReadLimits;

    private static LimbHealth HealthOf(ReplyReader reply) =>
        (reply.Error & Overheat) != 0 ? LimbHealth.Overheated : LimbHealth.HardwareError;

    /// <summary>A servo can be set to report whole turns too, by sign and magnitude. Its goals stay within one.</summary>
    private static int Angle(int reported) => (reported >= SignBit ? -reported : reported) & (Turn - 1);

    /// <summary>False if the servo would not stay where it is once it is given a goal.</summary>
    private bool Take(ReplyReader reply)
    {
        switch (_stage)
        {
            case Stage.ReadLimits:
                _minAngle = reply.Field(MinAngle - ByteOrder, 2);
                _maxAngle = reply.Field(MaxAngle - ByteOrder, 2);
                LimitC = reply.Field(TemperatureLimit - ByteOrder, 1);
                _mostTorque = reply.Field(MaxTorque - ByteOrder, 2);

                // Two limits of 0 make a servo count turns in its goals.
                return reply.Field(0, 1) == 0 && _maxAngle > _minAngle;
            case Stage.ReadState:
                int overload = 10 * reply.Field(OverloadTorque - Mode, 1);
                _mostTorque = (overload > 0 && overload < _mostTorque ? overload : _mostTorque) * UsablePercent / 100;
                _goal = reply.Field(TorqueEnable - Mode, 1) == 1 ? reply.Field(Goal - Mode, 2) : Joint.Unknown;
                return reply.Field(0, 1) == 0;
            case Stage.ReadReport:
                Heat(reply.Field(TemperatureAt, 1));
                Joint.Resume(Angle(reply.Field(PositionAt, 2)), _goal);

                // The servo would take a goal past its own limits for the nearer limit, and run there.
                return Joint.Goal >= _minAngle && Joint.Goal <= _maxAngle;
            default:
                return true;
        }
    }

    private int Read(StsPacket request, int address, int size)
    {
        request.BeginRead(Joint.Output, address, size);
        return size;
    }
}
