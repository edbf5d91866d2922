namespace EmgForce.Devices.Actuators.Dynamixel;

/// <summary>One servo's condition, from its reports: position, temperature and bus watchdog, gathered in four bytes.</summary>
internal sealed partial class Servo(Joint joint, int gripCurrentMa, int watchdogTicks)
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
}
