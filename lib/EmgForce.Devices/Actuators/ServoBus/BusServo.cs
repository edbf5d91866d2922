namespace EmgForce.Devices.Actuators.ServoBus;

/// <summary>One servo on a bus: its health and its heat. A subclass sets it up, one acknowledged request at a time.</summary>
internal abstract class BusServo(Joint joint, int seed)
{
    public const int Turn = 4096;

    /// <summary>The time to boot, and between looks at a servo that has shut down or refuses a request.</summary>
    protected const int PatienceUs = 1000000;

    /// <summary>Degrees below the servo's own limit, at which it would go limp.</summary>
    private const int WarmMarginC = 15, HotMarginC = 5, HysteresisC = 3;
    private const int WarmPercent = 60, HotPercent = 40;
    private const int ProbeUs = 100000;

    public readonly Joint Joint = joint;

    /// <summary>The checksum of the unchanging head of its reports.</summary>
    public readonly int Seed = seed;
    public LimbHealth Health;

    /// <summary>The whole turns, in ticks, by which the servo's own count exceeds the joint's.</summary>
    public int Shift;

    /// <summary>When it next needs a request of its own.</summary>
    public long ErrandAtUs;
    public int Misses;

    /// <summary>When the last request that it answered was sent.</summary>
    public long HeardAtUs;

    protected int LimitC;
    protected int TemperatureC;

    /// <summary>The error bits with which it still runs.</summary>
    protected int Alerts;

    private int _percent = 100;
    private int _askedPercent;
    private int _sentPercent;

    /// <summary>Takes a report. True if that changed more than the position.</summary>
    public abstract bool Report(ReplyReader reply);

    /// <summary>Builds the next request, and returns the size of its reply's parameters.</summary>
    public abstract int Ask(RequestPacket packet);

    public abstract void Answer(ReplyReader reply, int size, long nowUs);

    public void Lose(long nowUs) => Restart(LimbHealth.Silent, nowUs + ProbeUs);

    /// <summary>Goes back to the first request of setting up.</summary>
    protected abstract void StartOver();

    protected void Restart(LimbHealth health, long atUs)
    {
        Joint.Ready = false;
        Joint.Freeze();
        Health = health;
        ErrandAtUs = atUs;
        StartOver();
    }

    /// <summary>Once it is set up, or has taken a new limit on its effort.</summary>
    protected void Run()
    {
        _sentPercent = _askedPercent;
        Joint.Ready = true;
        Health = Condition();
        ErrandAtUs = _percent == _sentPercent ? long.MaxValue : 0;
    }

    /// <summary>Takes a running servo's new temperature. True if that changed its health or its effort.</summary>
    protected bool FollowHeat(int temperatureC)
    {
        LimbHealth before = Health;
        Heat(temperatureC);
        Health = Condition();
        ErrandAtUs = _percent == _sentPercent ? long.MaxValue : 0;
        return Health != before || ErrandAtUs == 0;
    }

    /// <summary>What its heat leaves of an effort that is about to be sent.</summary>
    protected int CutBack(int effort)
    {
        _askedPercent = _percent;
        return effort * _percent / 100;
    }

    protected bool IsHot(int temperatureC) => temperatureC >= LimitC - HotMarginC;

    protected void Heat(int temperatureC)
    {
        int marginC = LimitC - temperatureC;
        TemperatureC = temperatureC;
        _percent = marginC <= HotMarginC + (_percent == HotPercent ? HysteresisC : 0) ? HotPercent
            : marginC <= WarmMarginC + (_percent < 100 ? HysteresisC : 0) ? WarmPercent
            : 100;
    }

    protected LimbHealth Condition() =>
        _percent == HotPercent ? LimbHealth.Overheated
        : Alerts != 0 ? LimbHealth.HardwareError
        : _percent == WarmPercent ? LimbHealth.Warm
        : LimbHealth.Good;
}
