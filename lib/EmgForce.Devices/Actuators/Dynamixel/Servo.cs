namespace EmgForce.Devices.Actuators.Dynamixel;

/// <summary>One servo's condition, from its reports: position, temperature and bus watchdog, gathered in four bytes.</summary>
internal sealed class Servo(Joint joint, int gripCurrentMa, int watchdogTicks)
{
    private const int WatchdogTripped = 0xFF;
    private const int Alert = 0x80;

    /// <summary>Degrees below the servo's own limit, at which it would go limp.</summary>
    private const int WarmMarginC = 15, HotMarginC = 5, HysteresisC = 3;
    private const int WarmPercent = 60, HotPercent = 40;
    private const int ProbeUs = 100000;

    public readonly Joint Joint = joint;
    public readonly int Seed = StatusReader.Seed(joint.Output);
    public LimbHealth Health;

    /// <summary>When it next needs a request of its own.</summary>
    public long ErrandAtUs;
    public int Misses;

    /// <summary>When the last request that it answered was sent.</summary>
    public long HeardAtUs;

    private int _limitC;
    private int _temperatureC;
    private int _alert;
    private int _percent = 100;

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

    /// <summary>Takes a report. True if that changed more than the position.</summary>
    public bool Report(StatusReader reply)
    {
        byte[] bytes = reply.Bytes;
        int at = reply.DataAt;
        if (reply.Error != _alert || reply.DataSize != StatusReader.SeededSize || bytes[at + 3] != watchdogTicks)
        {
            Recover(reply);
            return true;
        }

        Joint.Observe(((bytes[at] << 16) | (bytes[at + 1] << 24)) >> 16);
        if (bytes[at + 2] == _temperatureC)
        {
            return false;
        }

        LimbHealth before = Health;
        Heat(bytes[at + 2]);
        Health = Condition();
        ErrandAtUs = _percent == _sentPercent ? long.MaxValue : 0;
        return Health != before || ErrandAtUs == 0;
    }

    public void Lose(long nowUs) => Restart(LimbHealth.Silent, nowUs + ProbeUs);

    /// <summary>After a new alert, a tripped watchdog or a reboot.</summary>
    private void Recover(StatusReader reply)
    {
        bool whole = reply.DataSize == StatusReader.SeededSize;
        bool hot = whole && reply.Field(2, 1) >= _limitC - HotMarginC;
        Restart(hot ? LimbHealth.Overheated : (reply.Error & Alert) != 0 ? LimbHealth.HardwareError : LimbHealth.Starting, 0);
        if (whole && reply.Error == _alert && reply.Field(3, 1) == WatchdogTripped)
        {
            _torqueOn = true;
            _stage = Stage.ReadGoal;
        }
    }

    private void Restart(LimbHealth health, long atUs)
    {
        Joint.Ready = false;
        Joint.Freeze();
        Health = health;
        ErrandAtUs = atUs;
        _stage = Stage.Identify;
    }

    private void Heat(int temperatureC)
    {
        int marginC = _limitC - temperatureC;
        _temperatureC = temperatureC;
        _percent = marginC <= HotMarginC + (_percent == HotPercent ? HysteresisC : 0) ? HotPercent
            : marginC <= WarmMarginC + (_percent < 100 ? HysteresisC : 0) ? WarmPercent
            : 100;
    }

    private LimbHealth Condition() =>
        _percent == HotPercent ? LimbHealth.Overheated
        : _alert != 0 ? LimbHealth.HardwareError
        : _percent == WarmPercent ? LimbHealth.Warm
        : LimbHealth.Good;

    /// <summary>The goal current, or the goal PWM of a model that cannot measure current.</summary>
    private int Effort()
    {
        int most = _mostEffort;
        if (Joint.Grips && gripCurrentMa > 0 && _microampsPerCount > 0)
        {
            long wanted = gripCurrentMa * 1000L / _microampsPerCount;
            most = wanted < most ? (int)wanted : most;
        }

        return most * _percent / 100;
    }

    // Setting a servo up, one acknowledged request at a time. One that is found set up, as after a reset of the processor,
    // keeps its torque and its goal throughout.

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
