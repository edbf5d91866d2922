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
        if (Changed)
        {
            foreach (Joint joint in Joints)
            {
                if (joint.Goal != joint.Sent)
                {
                    ((Motor)joint).Send();
                    return true;
                }
            }

            Changed = false;
        }

        return false;
    }
}
