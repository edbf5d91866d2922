using EmgForce.Control.Panel;
using EmgForce.Control.Sampling;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;

namespace EmgForce.Control.Safety;

/// <summary>Gathers the causes of faults from the device's parts, and logs each as it appears.</summary>
internal sealed class FaultWatch(HopSource source, Ads1299Driver frontEnd, ILimb limb, ControlPanel panel, FaultLog log)
{
    /// <summary>Faults under which the operator may not move the limb either.</summary>
    public const int Immobilising = (1 << (int)Fault.BatteryEmpty) | (1 << (int)Fault.StopPressed)
        | (1 << (int)Fault.ActuatorOverheated) | (1 << (int)Fault.ActuatorSilent) | (1 << (int)Fault.ActuatorError);

    private int _signalCauses;
    private int _lostMask;
    private int _before;
    private int _heeded = ~(1 << (int)Fault.None);

    public LimbHealth LimbHealth;

    /// <summary>What <see cref="Causes"/> last found.</summary>
    public int Present => _before;

    /// <summary>Neither reports nor logs these faults until the next call. Only for while control is off.</summary>
    public void Overlook(int faults) => _heeded = ~(faults | (1 << (int)Fault.None));

    /// <summary>Takes in what the last decision had to do without.</summary>
    public void NoteLosses(int lostMask, LossPlan losses)
    {
        _lostMask = lostMask;
        _signalCauses = lostMask == 0 ? 0
            : (losses.AllowsChannels(lostMask) ? 0 : 1 << (int)Fault.Electrodes)
                | ((lostMask & ~losses.SpareMask & LossPlan.ImuBit) == 0 ? 0 : 1 << (int)Fault.Imu);
    }

    /// <param name="nowUs">For the log.</param>
    /// <param name="stalledMs">How long the loop has just stalled, or 0.</param>
    public int Causes(long nowUs, int stalledMs)
    {
        LimbHealth health = LimbHealth = limb.Health;
        Fault ofLimb = health <= LimbHealth.Warm ? Fault.None
            : health == LimbHealth.Overheated ? Fault.ActuatorOverheated
            : health == LimbHealth.Silent ? Fault.ActuatorSilent
            : Fault.ActuatorError;
        int causes = (_signalCauses | panel.Causes | (1 << (int)ofLimb) | (1 << (int)source.Trouble)
            | (stalledMs > 0 ? 1 << (int)Fault.LoopOverrun : 0)) & _heeded;
        for (int fresh = causes & ~_before, fault = 0; fresh != 0; fresh >>= 1, fault++)
        {
            if ((fresh & 1) != 0)
            {
                log.Add((Fault)fault, (int)(nowUs / 1_000_000), Detail((Fault)fault, stalledMs));
            }
        }

        return _before = causes;
    }

    private int Detail(Fault fault, int stalledMs) => fault switch
    {
        Fault.Electrodes => _lostMask & (LossPlan.ImuBit - 1),
        Fault.BatteryEmpty => panel.BatteryMv,
        Fault.ActuatorOverheated or Fault.ActuatorSilent or Fault.ActuatorError => limb.TroubledJoint,
        Fault.FrontEnd => (int)frontEnd.Failure.Fault,
        Fault.LoopOverrun => stalledMs,
        _ => 0,
    };
}
