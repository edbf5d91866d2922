using EmgForce.Binary;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;
using EmgForce.Simulation;
using EmgForce.Simulation.Actuators;
using EmgForce.Simulation.Metering;

namespace EmgForce.Tests.Devices.Actuators;

/// <summary>A driver and its simulated actuators: a wrist, and a grip of two fingers of which the second is reversed.</summary>
internal sealed class LimbRig : IHardware
{
    public const int Full = 4096, WristDof = 0, GripDof = 1, TravelMs = 1000, GripMa = 400;

    public LimbRig(ActuatorKind kind, Action<LimbSetup> change = null)
    {
        (int min, int max) = kind switch
        {
            ActuatorKind.HBridge => (-80, 80),
            ActuatorKind.Dynamixel or ActuatorKind.Feetech => (1536, 2560),
            ActuatorKind.AbilityHand => (5, 95),
            _ => (1000, 2000),
        };
        Span = max - min;
        Setup = new LimbSetup
        {
            Kind = kind,
            I2c = new I2cBus(),
            I2cAddress = 0x40,
            Uart = new Uart { Baud = kind == ActuatorKind.AbilityHand ? 460_800 : 1_000_000 },
            GripDof = GripDof,
            GripCurrentMa = GripMa,
            Dofs =
                [new() { TravelMs = TravelMs, Joints = [Joint(1)] }, new() { TravelMs = TravelMs, Joints = [Joint(2), Joint(3)] }],
        };
        change?.Invoke(Setup);
        Actuators = SimulatedLimb.Create(Setup, Time);
        Limb = Limbs.Open(Setup, this);

        JointSetup Joint(int output) =>
            new()
            {
                Output = output,
                SecondOutput = output + 10,
                Min = min,
                Neutral = (min + max) / 2,
                Max = max,
                Reversed = output == 3,
            };
    }

    public VirtualClock Time { get; } = new();

    public LimbSetup Setup { get; }

    public SimulatedLimb Actuators { get; }

    public ILimb Limb { get; private set; }

    public double Span { get; }

    /// <summary>By default, as seldom as the loop may step the limb.</summary>
    public int PeriodUs { get; init; } = 25_000;

    /// <summary>Counted only in a metered context.</summary>
    public long WorstStep { get; private set; }

    public long WorstBusStep { get; private set; }

    public long Steps { get; private set; }

    public SimulatedJoint Wrist => Actuators.Joints[0];

    public SimulatedJoint Finger => Actuators.Joints[1];

    public double[] Positions => [.. Actuators.Joints.Select(joint => joint.Position)];

    public IClock Clock => Time;

    public IStorage Storage => throw new NotSupportedException();

    public IChecksum Checksum => throw new NotSupportedException();

    /// <summary>From neutral, as a share of the span.</summary>
    public double Share(SimulatedJoint joint) => (joint.Position - joint.Setup.Neutral) / Span;

    public LimbRig Start()
    {
        Await(LimbHealth.Good, 5000);
        return this;
    }

    /// <summary>Closes the first finger on an object, for far longer than it takes, then holds.</summary>
    public LimbRig Grip()
    {
        Finger.ObjectAt = Finger.Setup.Neutral + (0.1 * Span);
        Drive(1500, 0, Full);
        Hold(300);
        return this;
    }

    public void Drive(int ms, int wrist, int grip) => Run(ms, () => Limb.Command([wrist, grip], Time.NowUs()));

    public void Open(int ms) => Run(ms, () => Limb.Nudge(GripDof, -Full / 4, Time.NowUs()));

    public void Hold(int ms) => Run(ms, Limb.Hold);

    public void Hang(int ms) => Time.Advance(1000L * ms);

    public void Reset(int bootMs)
    {
        Actuators.ResetProcessor();
        Hang(bootMs);
        Limb = Limbs.Open(Setup, this);
    }

    public void Await(LimbHealth health, int withinMs)
    {
        long endUs = Time.NowUs() + (1000L * withinMs);
        while (Limb.Health != health && Time.NowUs() <= endUs)
        {
            Cycle(Limb.Hold);
        }

        Assert.AreEqual(health, Limb.Health, $"after {withinMs} ms");
    }

    public void Run(int ms, Action order)
    {
        for (long endUs = Time.NowUs() + (1000L * ms); Time.NowUs() < endUs;)
        {
            Cycle(order);
        }
    }

    public void AssertAt(double[] positions, double share = 0.001)
    {
        foreach ((double expected, double actual) in positions.Zip(Positions))
        {
            Assert.AreEqual(expected, actual, share * Span);
        }
    }

    public void AssertLawful() => Assert.AreEqual("", string.Join(", ", Actuators.Violations));

    public II2cDevice OpenI2c(I2cBus bus, int address) => Actuators.Parts.First(part => part.Setup.I2c == bus).OpenI2c(address);

    public ISerialLine OpenSerial(Uart uart) => Actuators.Parts.First(part => part.Setup.Uart == uart).OpenSerial();

    public IPwmOutput OpenPwm(int pin, int frequencyHz) => Actuators.OpenPwm(pin, frequencyHz);

    public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode) => throw new NotSupportedException();

    public IInputPin OpenInput(int pin, bool pullUp) => throw new NotSupportedException();

    public IOutputPin OpenOutput(int pin, bool high) => throw new NotSupportedException();

    public IAnalogInput OpenAnalog(int pin) => throw new NotSupportedException();

    public void StepUntilIdle()
    {
        int steps = 0;
        for (bool more = true; more; Steps++)
        {
            long calls = Actuators.Calls, instructions = Executed.Instructions;
            more = Limb.Step(Time.NowUs());
            WorstStep = Math.Max(WorstStep, Executed.Instructions - instructions);
            WorstBusStep = Math.Max(WorstBusStep, Actuators.Calls > calls ? Executed.Instructions - instructions : 0);
            if (Actuators.Calls - calls > (Actuators is SimulatedServos ? Actuators.Joints.Count : 1) || ++steps > 200)
            {
                Assert.Fail("A step made two bus calls, or the steps do not end.");
            }
        }
    }

    private void Cycle(Action order)
    {
        order();
        StepUntilIdle();
        Time.Advance(PeriodUs);
    }
}
