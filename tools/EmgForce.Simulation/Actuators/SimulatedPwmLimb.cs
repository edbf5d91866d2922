using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Actuators;

/// <summary>Actuators on the processor's PWM pins, which repeat their last pulse whatever the firmware does.</summary>
internal abstract class SimulatedPwmLimb(LimbSetup setup, VirtualClock clock, int lowestHz, int highestHz)
    : SimulatedLimb(setup, clock)
{
    /// <summary>A shorter period has passed by the time that the interpreter can write again.</summary>
    private const int NoticeableUs = 100;

    private readonly Dictionary<int, PwmPin> _pins = [];

    public override IPwmOutput? OpenPwm(int pin, int frequencyHz)
    {
        SimulatedJoint? joint = Joints.FirstOrDefault(joint => pin == joint.Setup.Output || pin == joint.Setup.SecondOutput);
        if (joint is null)
        {
            return null;
        }

        CatchUp();
        if (frequencyHz < lowestHz || frequencyHz > highestHz)
        {
            Violate(LimbViolation.WrongPwmFrequency);
        }

        return _pins[pin] = new PwmPin(this, joint, 1e6 / frequencyHz);
    }

    public override void ResetProcessor()
    {
        CatchUp();
        _pins.Clear();
    }

    protected int WidthUs(int pin) => !Silent && _pins.TryGetValue(pin, out PwmPin? open) ? open.WidthUs : 0;

    protected double Duty(int pin) => WidthUs(pin) == 0 ? 0 : WidthUs(pin) / _pins[pin].PeriodUs;

    protected virtual void Check(SimulatedJoint joint, int widthUs)
    {
    }

    private sealed class PwmPin(SimulatedPwmLimb limb, SimulatedJoint joint, double periodUs) : IPwmOutput
    {
        private double _busyUntilUs;

        public double PeriodUs => periodUs;

        public int WidthUs { get; private set; }

        public void SetPulse(int widthUs)
        {
            limb.CatchUp();
            limb.Calls++;
            if (widthUs < 0 || widthUs > periodUs)
            {
                limb.Violate(LimbViolation.BadPulse);
            }

            if (periodUs >= NoticeableUs && limb.Clock.NowUs() < _busyUntilUs)
            {
                limb.Violate(LimbViolation.PwmBlocked);
            }

            _busyUntilUs = limb.Clock.NowUs() + periodUs;
            limb.Check(joint, widthUs);
            WidthUs = widthUs;
        }
    }
}

/// <summary>Analogue hobby servos, which go limp without pulses.</summary>
[Simulates(ActuatorKind.Servo)]
internal sealed class SimulatedServos(LimbSetup setup, VirtualClock clock) : SimulatedPwmLimb(setup, clock, 40, 60)
{
    /// <summary>60° in 0.15 s.</summary>
    public const double UsPerSecond = 4400;

    public static void CheckPulse(SimulatedLimb limb, SimulatedJoint joint, double widthUs)
    {
        if (widthUs == 0)
        {
            return;
        }

        limb.CheckGoal(joint, widthUs, 1e-6);
        if (widthUs is < 500 or > 2500)
        {
            limb.Violate(LimbViolation.BadPulse);
        }
    }

    protected override void Check(SimulatedJoint joint, int widthUs) => CheckPulse(this, joint, widthUs);

    private protected override void Move(double seconds)
    {
        foreach (SimulatedJoint joint in Joints)
        {
            int widthUs = WidthUs(joint.Setup.Output);
            joint.Seek(Powered && widthUs > 0 ? widthUs : null, UsPerSecond, seconds);
        }
    }
}

/// <summary>DRV8833 or DRV8871 bridges: both inputs low coast, both high brake, and one high drives.</summary>
[Simulates(ActuatorKind.HBridge)]
internal sealed class SimulatedHBridges(LimbSetup setup, VirtualClock clock) : SimulatedPwmLimb(setup, clock, 1000, 50000)
{
    private protected override void Move(double seconds)
    {
        foreach (SimulatedJoint joint in Joints)
        {
            JointSetup wiring = joint.Setup;
            double first = Duty(wiring.Output), second = Duty(wiring.SecondOutput), duty = first - second;
            bool driven = Powered && Enabled && first + second > 0;
            if (driven && seconds > 0 && (100 * duty > wiring.Max + 1e-6 || 100 * duty < wiring.Min - 1e-6))
            {
                Violate(LimbViolation.GoalOutsideLimits);
            }

            double fullSpeed = (wiring.Max - wiring.Min) * 1000.0 / Math.Max(1, Setup.Dofs[joint.Dof].TravelMs);
            joint.Run(driven ? duty : null, fullSpeed, seconds);
        }
    }
}
