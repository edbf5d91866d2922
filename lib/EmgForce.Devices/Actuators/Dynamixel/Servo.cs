using EmgForce.Devices.Actuators.ServoBus;

namespace EmgForce.Devices.Actuators.Dynamixel;

/// <summary>
/// One X-series servo. Its report gathers four bytes: position, temperature, and a register that a reboot or a trip changes.
/// </summary>
internal sealed class Servo(Joint joint, int gripCurrentMa, int watchdogTicks) : BusServo(joint, StatusReader.Seed(joint.Output))
{
    private const int WatchdogTripped = 0xFF;
    private const int Alert = 0x80;

    /// <summary>What a running servo's report ends with.</summary>
    private int _mark;
    private Address _markAddress;

    private const int ExtendedPositionMode = 4, CurrentLimitedPositionMode = 5;
    private const int MapLow = (int)Address.Position | (((int)Address.Position + 1) << 16);

    private Stage _stage;
    private int _microampsPerCount;
    private int _mostEffort;
    private int _mode;
    private int _goal;
    private bool _hasReplied;
    private bool _prepared;
    private bool _torqueOn;
    private bool _foundShutDown;

    public override bool Report(ReplyReader reply)
    {
        byte[] bytes = reply.Bytes;
        int at = reply.DataAt;
        if (reply.Error != Alerts || reply.DataSize != StatusReader.SeededSize || bytes[at + 3] != _mark)
        {
            Recover(reply);
            return true;
        }

        // Only the low 16 bits are reported, and wrap as the shift does.
        Joint.Observe((((bytes[at] | (bytes[at + 1] << 8)) - Shift) << 16) >> 16);
        return bytes[at + 2] != TemperatureC && FollowHeat(bytes[at + 2]);
    }

    /// <summary>After a new alert, a tripped watchdog or a reboot.</summary>
    private void Recover(ReplyReader reply)
    {
        bool whole = reply.DataSize == StatusReader.SeededSize;
        bool hot = whole && IsHot(reply.Field(2, 1));
        Restart(hot ? LimbHealth.Overheated : (reply.Error & Alert) != 0 ? LimbHealth.HardwareError : LimbHealth.Starting, 0);
        if (whole && reply.Error == Alerts && reply.Field(3, 1) == WatchdogTripped)
        {
            _torqueOn = true;
            _stage = Stage.ReadGoal;
        }
    }

    protected override void StartOver() => _stage = Stage.Identify;

    /// <summary>The goal current, or the goal PWM of a model that cannot measure current.</summary>
    private int Effort()
    {
        int most = _mostEffort;
        if (Joint.Grips && gripCurrentMa > 0 && _microampsPerCount > 0)
        {
            long wanted = gripCurrentMa * 1000L / _microampsPerCount;
            most = wanted < most ? (int)wanted : most;
        }

        return CutBack(most);
    }

    // Setting a servo up, one acknowledged request at a time. One that is found set up, as after a reset of the processor,
    // keeps its torque and its goal throughout.

    private enum Stage
    {
        Identify, ReadOffset, ReadLimits, ReadMap, ReadTemperature, ReadState,
        Reboot,
        TorqueOff, WriteMode, WriteMapXl330, WriteMap,
        ReadGoal, ReadPosition, ClearWatchdog, WriteEffort, WriteGoal, TorqueOn, StartWatchdog,
        Running,
    }

    public override int Ask(RequestPacket packet) => Build((Packet)packet);

    private int Build(Packet packet) => _stage switch
    {
        Stage.Identify => Read(packet, Address.Model, 12),
        Stage.ReadOffset => Read(packet, Address.HomingOffset, 4),
        Stage.ReadLimits => Read(packet, Address.TemperatureLimit, 9),
        Stage.ReadMap => Read(packet, Address.ReportMap, 8),
        Stage.ReadTemperature => Read(packet, Address.Temperature, 1),
        Stage.ReadState => Read(packet, Address.TorqueEnable, 1),
        Stage.Reboot => Reboot(packet),
        Stage.TorqueOff => Write(packet, Address.TorqueEnable, 0, 1),
        Stage.WriteMode => Write(packet, Address.OperatingMode, WantedMode(), 1),
        Stage.WriteMapXl330 => WriteMap(packet, Address.ReportMapXl330),
        Stage.WriteMap => WriteMap(packet, Address.ReportMap),
        Stage.ReadGoal => Read(packet, Address.GoalPosition, 4),
        Stage.ReadPosition => Read(packet, Address.Position, 4),
        Stage.ClearWatchdog => Write(packet, Address.BusWatchdog, 0, 1),
        Stage.WriteGoal => Write(packet, Address.GoalPosition, Joint.Goal + Shift, 4),
        Stage.TorqueOn => Write(packet, Address.TorqueEnable, 1, 1),
        Stage.StartWatchdog => Write(packet, Address.BusWatchdog, _markAddress == Address.BusWatchdog ? _mark : 0, 1),
        _ => WriteEffort(packet),
    };

    public override void Answer(ReplyReader reply, int size, long nowUs)
    {
        if ((reply.Error & ~Alert) != 0 || reply.DataSize != size)
        {
            // A running servo refuses goals once its watchdog has tripped, which setting up cures.
            // The first reply may answer what the processor asked just before a reset.
            bool curable = _stage == Stage.Running || !_hasReplied;
            _hasReplied = true;
            Restart(curable ? LimbHealth.Starting : LimbHealth.HardwareError, curable ? 0 : nowUs + PatienceUs);
            return;
        }

        _hasReplied = true;
        switch (_stage++)
        {
            case Stage.Identify:
                _microampsPerCount = MicroampsPerCount(reply.Field(0, 2));
                _mode = reply.Field((int)Address.OperatingMode, 1);
                _goal = Joint.Unknown;
                break;
            case Stage.ReadOffset:
                // With a homing offset, some firmware runs away when its watchdog trips. Without one it just keeps its goal.
                bool watched = reply.Field(0, 4) == 0;
                _markAddress = watched ? Address.BusWatchdog : Address.TorqueEnable;
                _mark = watched ? watchdogTicks : 1;
                break;
            case Stage.ReadLimits:
                LimitC = reply.Field(0, 1);
                Address limit = _microampsPerCount > 0 ? Address.CurrentLimit : Address.PwmLimit;
                _mostEffort = reply.Field(limit - Address.TemperatureLimit, 2);
                break;
            case Stage.ReadMap:
                _prepared = _mode == WantedMode() && reply.Field(0, 4) == MapLow && reply.Field(4, 4) == MapHigh();
                break;
            case Stage.ReadTemperature:
                Heat(reply.Field(0, 1));
                break;
            case Stage.ReadState:
                _torqueOn = reply.Field(0, 1) != 0;
                Alerts = reply.Error;
                ChooseCure(nowUs);
                break;
            case Stage.Reboot:
                Restart(Health, nowUs + PatienceUs);
                break;
            case Stage.TorqueOff:
                // EEPROM wears, so a mode that is right is left alone.
                _torqueOn = false;
                _stage = _mode == WantedMode() ? Stage.WriteMapXl330 : Stage.WriteMode;
                break;
            case Stage.WriteMap:
                _stage = Stage.ReadPosition;
                break;
            case Stage.ReadGoal:
                _goal = reply.Field(0, 4);
                break;
            case Stage.ReadPosition:
                Resume(reply.Field(0, 4));
                break;
            case Stage.WriteGoal:
                _stage = _torqueOn ? Stage.StartWatchdog : Stage.TorqueOn;
                break;
            case Stage.StartWatchdog:
            case Stage.Running:
                _stage = Stage.Running;
                Run();
                break;
        }
    }

    /// <summary>
    /// A servo counts turns while it has power, and forgets them at a reboot, wherever its homing offset then puts it. So the
    /// joint is taken to be in the turn nearest to its limits.
    /// </summary>
    private void Resume(int reported)
    {
        int position = Joint.InNearestTurn(reported - Shift, Turn);
        Shift = reported - position;
        Joint.Resume(position, _goal == Joint.Unknown ? _goal : _goal - Shift);
    }

    private int MapHigh() => (int)Address.Temperature | ((int)_markAddress << 16);

    /// <summary>0 for the XL430 and XC430. The XH430-V counts 1.34 mA, so it gets half of what was allowed.</summary>
    private static int MicroampsPerCount(int model) =>
        model >= 1190 && model <= 1240 ? 1000 : (model >= 1060 && model <= 1090) || model == 1160 ? 0 : 2690;

    /// <summary>
    /// Only a reboot ends a shutdown. The joint is limp already, so that loses nothing, but it waits until cool.
    /// </summary>
    private void ChooseCure(long nowUs)
    {
        bool shutDown = Alerts != 0 && !_torqueOn;
        if (!shutDown)
        {
            _stage = !_prepared ? Stage.TorqueOff : _torqueOn ? Stage.ReadGoal : Stage.ReadPosition;
        }
        else if (!_foundShutDown || TemperatureC >= LimitC)
        {
            Restart(Condition(), nowUs + PatienceUs);
        }

        _foundShutDown = shutDown;
    }

    /// <summary>Both count turns. Plain position mode would renumber its position as the torque comes on.</summary>
    private int WantedMode() => _microampsPerCount > 0 ? CurrentLimitedPositionMode : ExtendedPositionMode;

    private int Read(Packet packet, Address address, int size)
    {
        packet.Begin(Joint.Output, Instruction.Read);
        packet.Put((int)address | (size << 16), 4);
        return size;
    }

    private int Write(Packet packet, Address address, int value, int size)
    {
        packet.Begin(Joint.Output, Instruction.Write);
        packet.Put((int)address, 2);
        packet.Put(value, size);
        return 0;
    }

    private int WriteMap(Packet packet, Address address)
    {
        Write(packet, address, MapLow, 4);
        packet.Put(MapHigh(), 4);
        return 0;
    }

    private int WriteEffort(Packet packet)
    {
        return Write(packet, _microampsPerCount > 0 ? Address.GoalCurrent : Address.GoalPwm, Effort(), 2);
    }

    private int Reboot(Packet packet)
    {
        packet.Begin(Joint.Output, Instruction.Reboot);
        return 0;
    }
}
