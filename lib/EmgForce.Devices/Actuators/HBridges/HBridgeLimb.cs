using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.HBridges;

/// <summary>
/// DC motors on two-input bridges. They report nothing, so every command is a velocity, and a hold is the brake.
/// </summary>
internal sealed class HBridgeLimb : Limb
{
    public HBridgeLimb(LimbSetup setup, IHardware hardware)
        : base(setup, 1, 1)
    {
        foreach (Joint joint in Joints)
        {
            ((Motor)joint).Open(hardware);
        }

        Health = LimbHealth.Good;
    }

    protected override bool Drive(long nowUs)
    {
        var motor = (Motor?)Unsent;
        if (motor == null)
        {
            return false;
        }

        motor.Send();
        Unsent = motor.Goal == motor.Sent ? motor.NextUnsent : motor;
        return Unsent != null;
    }
}
