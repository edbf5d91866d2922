namespace EmgForce.Devices.Actuators.Dynamixel;

// Setting a servo up, one acknowledged request at a time. One that is found set up, as after a reset of the processor,
// keeps its torque and its goal throughout.
internal sealed partial class Servo
{
    private const int PositionMode = 3, CurrentLimitedPositionMode = 5;
    private const int MapLow = (int)Address.Position | (((int)Address.Position + 1) << 16);
    private const int MapHigh = (int)Address.Temperature | ((int)Address.BusWatchdog << 16);

    /// <summary>The time to boot, and between looks at a servo that has shut down or refuses a request.</summary>
    private const int PatienceUs = 1000000;

    private Stage _stage;
    private int _microampsPerCount;
    private int _mostEffort;
    private int _mode;
    private int _goal;
    private int _sentPercent;
    private int _askedPercent;
    private bool _hasReplied;
    private bool _prepared;
    private bool _torqueOn;
    private bool _foundShutDown;

    private enum Stage
    {
        Identify, ReadLimits, ReadMap, ReadTemperature, ReadState,
        Reboot,
        TorqueOff, WriteMode, WriteMapXl330, WriteMap,
        ReadGoal, ReadPosition, ClearWatchdog, WriteEffort, WriteGoal, TorqueOn, StartWatchdog,
        Running,
    }

    /// <summary>Builds the next request, and returns the size of its reply's parameters.</summary>
    public int Ask(Packet packet) => _stage switch
    {
        Stage.Identify => Read(packet, Address.Model, 12),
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
        Stage.WriteGoal => Write(packet, Address.GoalPosition, Joint.Goal, 4),
        Stage.TorqueOn => Write(packet, Address.TorqueEnable, 1, 1),
        Stage.StartWatchdog => Write(packet, Address.BusWatchdog, watchdogTicks, 1),
        _ => WriteEffort(packet),
    };

    public void Answer(StatusReader reply, int size, long nowUs)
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
            case Stage.ReadLimits:
                _limitC = reply.Field(0, 1);
                Address limit = _microampsPerCount > 0 ? Address.CurrentLimit : Address.PwmLimit;
                _mostEffort = reply.Field(limit - Address.TemperatureLimit, 2);
                break;
            case Stage.ReadMap:
                _prepared = _mode == WantedMode() && reply.Field(0, 4) == MapLow && reply.Field(4, 4) == MapHigh;
                break;
            case Stage.ReadTemperature:
                Heat(reply.Field(0, 1));
                break;
            case Stage.ReadState:
                _torqueOn = reply.Field(0, 1) != 0;
                _alert = reply.Error;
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
                Joint.Resume(reply.Field(0, 4), _goal);
                break;
            case Stage.WriteGoal:
                _stage = _torqueOn ? Stage.StartWatchdog : Stage.TorqueOn;
                break;
            case Stage.StartWatchdog:
            case Stage.Running:
                _stage = Stage.Running;
                _sentPercent = _askedPercent;
                Joint.Ready = true;
                Health = Condition();
                ErrandAtUs = _percent == _sentPercent ? long.MaxValue : 0;
                break;
        }
    }

    /// <summary>0 for the XL430 and XC430. The XH430-V counts 1.34 mA, so it gets half of what was allowed.</summary>
    private static int MicroampsPerCount(int model) =>
        model >= 1190 && model <= 1240 ? 1000 : (model >= 1060 && model <= 1090) || model == 1160 ? 0 : 2690;

    /// <summary>
    /// Only a reboot ends a shutdown. The joint is limp already, so that loses nothing, but it waits until cool.
    /// </summary>
    private void ChooseCure(long nowUs)
    {
        bool shutDown = _alert != 0 && !_torqueOn;
        if (!shutDown)
        {
            _stage = !_prepared ? Stage.TorqueOff : _torqueOn ? Stage.ReadGoal : Stage.ReadPosition;
        }
        else if (!_foundShutDown || _temperatureC >= _limitC)
        {
            Restart(Condition(), nowUs + PatienceUs);
        }

        _foundShutDown = shutDown;
    }

    private int WantedMode() => _microampsPerCount > 0 ? CurrentLimitedPositionMode : PositionMode;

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
        packet.Put(MapHigh, 4);
        return 0;
    }

    private int WriteEffort(Packet packet)
    {
        _askedPercent = _percent;
        return Write(packet, _microampsPerCount > 0 ? Address.GoalCurrent : Address.GoalPwm, Effort(), 2);
    }

    private int Reboot(Packet packet)
    {
        packet.Begin(Joint.Output, Instruction.Reboot);
        return 0;
    }
}
