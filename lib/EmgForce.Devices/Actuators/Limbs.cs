using EmgForce.Devices.Actuators.AbilityHand;
using EmgForce.Devices.Actuators.Dynamixel;
using EmgForce.Devices.Actuators.HBridges;
using EmgForce.Devices.Actuators.Pca9685;
using EmgForce.Devices.Actuators.Servos;
using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators;

internal static class Limbs
{
    /// <summary>Opens the pins or the bus of a validated setup. Nothing moves until the first command.</summary>
    /// <param name="setup">The limb.</param>
    /// <param name="hardware">Its pins and buses.</param>
    /// <param name="buffered">Whether frames are buffered natively, so that the loop may take long steps, and pause.</param>
    public static ILimb Open(LimbSetup setup, IHardware hardware, bool buffered = false) => setup.Kind switch
    {
        ActuatorKind.Servo => new ServoLimb(setup, hardware),
        ActuatorKind.HBridge => new HBridgeLimb(setup, hardware),
        ActuatorKind.Pca9685 => new Pca9685Limb(setup, hardware),
        ActuatorKind.Dynamixel => buffered ? new DynamixelLimb.Buffered(setup, hardware) : new DynamixelLimb(setup, hardware),
        ActuatorKind.AbilityHand => new AbilityHandLimb(setup, hardware),
        _ => new NoLimb(),
    };

    /// <summary>For a board that only records, or whose commands a robot reads from the link.</summary>
    private sealed class NoLimb : ILimb
    {
        public LimbHealth Health => LimbHealth.Good;

        public int TroubledJoint => 0;

        public void Command(int[] commands, long nowUs)
        {
        }

        public void Nudge(int dof, int velocity, long nowUs)
        {
        }

        public bool IsPastMiddle(int dof) => false;

        public void Hold()
        {
        }

        public bool Step(long nowUs) => false;
    }
}
