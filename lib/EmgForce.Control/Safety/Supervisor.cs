using EmgForce.Devices.Actuators;

namespace EmgForce.Control.Safety;

/// <summary>The state machine. It alone decides whether the wearer's commands reach the limb.</summary>
internal sealed class Supervisor(DeviceStatus status)
{
    public const int RestToArmUs = 500_000;

    private const int Serious = (1 << (int)Fault.StopPressed) | (1 << (int)Fault.ActuatorOverheated)
        | (1 << (int)Fault.ActuatorError) | (1 << (int)Fault.LoopOverrun);

    private int _restedUs;

    // What the device has seen, set before each update.
    public bool Tested;
    public bool HasModel;
    public bool Impaired;

    /// <summary>The button or recalibration has the limb.</summary>
    public bool Overridden;

    /// <summary>True just when the state is active or degraded.</summary>
    public bool Armed;

    /// <param name="causes">The faults whose cause is present now.</param>
    /// <param name="limb">A warm one works with its current cut back.</param>
    public void Update(int causes, LimbHealth limb)
    {
        status.LatchedFaults |= causes & Serious;
        status.Faults = causes | status.LatchedFaults;
        if (status.Faults != 0 || !Tested || !HasModel || status.Stopped || Overridden)
        {
            // Whatever disarmed the limb, only a fresh rest arms it again.
            Armed = false;
            _restedUs = 0;
            status.State = status.Faults != 0 ? DeviceState.Fault
                : !Tested ? DeviceState.SelfTest
                : !HasModel ? DeviceState.NoModel
                : DeviceState.Ready;
            return;
        }

        Armed = _restedUs >= RestToArmUs;
        status.State = !Armed ? DeviceState.Ready : Impaired || limb == LimbHealth.Warm ? DeviceState.Degraded : DeviceState.Active;
    }

    /// <summary>Counts a decision toward arming.</summary>
    public void Observe(bool atRest, int periodUs)
    {
        if (!Armed)
        {
            _restedUs = atRest ? _restedUs + periodUs : 0;
        }
    }

    /// <summary>A latch whose cause remains sets again with the next update.</summary>
    public void Release()
    {
        status.LatchedFaults = 0;
        status.Stopped = false;
    }
}
