using EmgForce.Control.Panel;
using EmgForce.Control.Sampling;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;

namespace EmgForce.Control.Safety;

/// <summary>Gathers the causes of faults from the device's parts, and logs each as it appears.</summary>
internal sealed class FaultWatch(DeviceParts parts, FaultLog log)
{
    /// <summary>The front end needs less than this to restart after a stall.</summary>
    private const int RecoveryUs = 2_000_000;

    /// <summary>A stall as short as this has cost no frame.</summary>
    private const int HarmlessUs = 1000;

    private readonly HopSource _source = parts.Source;
    private readonly ILimb _limb = parts.Limb;
    private readonly ControlPanel _panel = parts.Panel;
    private int _lossFaults;
    private int _lostMask;
    private long _excusedUntilUs;

    /// <summary>How long the loop has just stalled while armed. The next gathering reports it once.</summary>
    public int StalledMs;

    // These are as of the last gathering.
    public LimbHealth LimbHealth;

    /// <summary>The faults whose cause is present, which a latched one's need not be.</summary>
    public int Present;

    /// <summary>Whether a source is lost, or an actuator has cut its current back.</summary>
    public bool Impaired;

    /// <summary>Whether the front end has yet to get over a stall that the firmware chose to make.</summary>
    public bool Recovering;

    /// <summary>For an armed limb, which has no fault: whether the parts have anything to say that could change its state.</summary>
    public bool HasNews => (_panel.Causes | (int)_source.Trouble | StalledMs) != 0 || _limb.Health != LimbHealth;

    /// <summary>The faults that follow from doing without these sources.</summary>
    public static int FaultsOf(int lostMask, LossPlan losses) =>
        (losses.AllowsChannels(lostMask) ? 0 : 1 << (int)Fault.Electrodes)
        | ((lostMask & ~losses.SpareMask & LossPlan.ImuBit) == 0 ? 0 : 1 << (int)Fault.Imu);

    /// <summary>Frames that the firmware's own use of flash or of time has cost are no fault. Only for a held limb.</summary>
    public void ExcuseStall(long startUs, long endUs)
    {
        if (endUs - startUs > HarmlessUs)
        {
            _excusedUntilUs = endUs + RecoveryUs;
        }
    }

    /// <summary>Takes in what the last decision had to do without. Returns whether that has changed.</summary>
    public bool NoteLosses(int lostMask, LossPlan losses)
    {
        if (lostMask == _lostMask)
        {
            return false;
        }

        _lostMask = lostMask;
        _lossFaults = FaultsOf(lostMask, losses);
        return true;
    }

    public int Causes(long nowUs)
    {
        LimbHealth health = _limb.Health;
        LimbHealth = health;
        Impaired = _lostMask != 0 || health == LimbHealth.Warm;
        Recovering = false;
        int causes = _lossFaults | _panel.Causes | LimbFault(health) | SourceFault(nowUs)
            | (StalledMs > 0 ? 1 << (int)Fault.LoopOverrun : 0);
        LogFresh(causes & ~Present, nowUs);
        Present = causes;
        StalledMs = 0;
        return causes;
    }

    private static int LimbFault(LimbHealth health) => health switch
    {
        <= LimbHealth.Warm => 0,
        LimbHealth.Overheated => 1 << (int)Fault.ActuatorOverheated,
        LimbHealth.Silent => 1 << (int)Fault.ActuatorSilent,
        _ => 1 << (int)Fault.ActuatorError,
    };

    private int SourceFault(long nowUs)
    {
        if (_source.Trouble == Fault.None)
        {
            return 0;
        }

        // Once the limb has armed, the stall is over. A failed bring-up is never its doing.
        if (parts.Status.IsArmed)
        {
            _excusedUntilUs = 0;
        }

        Recovering = nowUs < _excusedUntilUs && parts.FrontEnd.Failure.Fault == FrontEndFault.None
            && (Present & (1 << (int)_source.Trouble)) == 0;
        return Recovering ? 0 : 1 << (int)_source.Trouble;
    }

    private void LogFresh(int fresh, long nowUs)
    {
        for (int fault = 0; fresh >> fault != 0; fault++)
        {
            if (((fresh >> fault) & 1) != 0)
            {
                log.Add((Fault)fault, nowUs, Detail((Fault)fault));
            }
        }
    }

    private int Detail(Fault fault) => fault switch
    {
        Fault.Electrodes => _lostMask & (LossPlan.ImuBit - 1),
        Fault.BatteryEmpty => parts.Status.BatteryMv,
        Fault.ActuatorOverheated or Fault.ActuatorSilent or Fault.ActuatorError => _limb.TroubledJoint,
        Fault.FrontEnd => (int)parts.FrontEnd.Failure.Fault,
        Fault.LoopOverrun => StalledMs,
        _ => 0,
    };
}
