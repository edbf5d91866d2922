using EmgForce.Binary;
using EmgForce.Devices.Actuators.AbilityHand;
using EmgForce.Devices.Actuators.Dynamixel;
using EmgForce.Devices.Actuators.Feetech;
using EmgForce.Devices.Actuators.HBridges;
using EmgForce.Devices.Actuators.Pca9685;
using EmgForce.Devices.Actuators.Servos;
using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators;

/// <summary>Board files and the link carry these numbers, and a board description these names in kebab case.</summary>
public enum ActuatorKind
{
    None,
    Servo,
    Pca9685,
    HBridge,
    Dynamixel,
    AbilityHand,
    Feetech,
}

/// <summary>Where each kind of actuator is registered.</summary>
internal static class Limbs
{
    /// <exception cref="BadDataException">The kind is unknown.</exception>
    public static ActuatorSpec SpecOf(ActuatorKind kind) => kind switch
    {
        ActuatorKind.None => new NoLimb(),
        ActuatorKind.Servo => new ServoSpec(),
        ActuatorKind.Pca9685 => new Pca9685Spec(),
        ActuatorKind.HBridge => new HBridgeSpec(),
        ActuatorKind.Dynamixel => new DynamixelSpec(),
        ActuatorKind.AbilityHand => new AbilityHandSpec(),
        ActuatorKind.Feetech => new FeetechSpec(),
        _ => throw new BadDataException("its kind of actuator is one that this release does not know"),
    };

    /// <summary>Opens the pins or the bus of a validated setup. Nothing moves until the first command.</summary>
    public static ILimb Open(LimbSetup setup, IHardware hardware, bool buffered = false) =>
        setup.Second == null ? setup.Spec.Open(setup, hardware, buffered) : new MixedLimb(setup.Parts(), hardware, buffered);

    /// <summary>For a board that only records, or whose commands a robot reads from the link.</summary>
    private sealed class NoLimb : ActuatorSpec, ILimb
    {
        public override string Name => "limb";

        public override ActuatorBus Bus => ActuatorBus.None;

        public override string OutputKey => "";

        public LimbHealth Health => LimbHealth.Good;

        public int TroubledJoint => 0;

        public override ILimb Open(LimbSetup setup, IHardware hardware, bool buffered) => this;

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
