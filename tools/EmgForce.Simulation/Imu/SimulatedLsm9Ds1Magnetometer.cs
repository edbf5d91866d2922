using EmgForce.Devices.Imu;
using EmgForce.Simulation.Chips;

namespace EmgForce.Simulation.Imu;

/// <summary>The other half of the chip. Its bursts need a flag in the address, and its X axis points the other way.</summary>
[Simulates(ImuKind.Lsm9Ds1, Magnetometer = true)]
internal sealed class SimulatedLsm9Ds1Magnetometer(VirtualClock clock, IMotion motion, ViolationLog violations)
    : RegisterChip(clock, motion, violations)
{
    private const int WhoAmI = 0x0F, Control1 = 0x20, Control2 = 0x21, Control3 = 0x22, Control4 = 0x23, Control5 = 0x24;
    private const int Status = 0x27, Out = 0x28;
    private const int PoweredDown = 0x03, Single = 0x01;

    private static readonly double[] GaussPerCount = [0.14e-3, 0.29e-3, 0.43e-3, 0.58e-3];

    private readonly SampleTimer _timer = new(turnOnUs: 0);

    protected override int PowerUpUs => 20_000;

    protected override bool I2cDisabled => Registers[Control3] >= 0x80;

    protected override bool ThreeWire => (Registers[Control3] & 0x04) != 0;

    protected override bool NeedsI2cIncrementFlag => true;

    public override void Sleep()
    {
        Registers[Control3] |= PoweredDown;
        Written(Control3);
    }

    protected override (int Register, bool Increment) SpiAddress(int command) => (command & 0x3F, (command & 0x40) != 0);

    protected override bool Increments(bool asked) => asked;

    protected override void LoadDefaults()
    {
        Registers[WhoAmI] = 0x3D;
        Registers[Control1] = 0x10;
        Sleep();
    }

    protected override int WritableBits(int register) => register switch
    {
        (>= 0x05 and <= 0x0A) or Control1 or 0x32 => 0xFF,
        Control2 => 0x6C,
        Control3 => 0xA7,
        Control4 => 0x0E,
        Control5 => 0xC0,
        0x30 => 0xEF,
        0x33 => 0x7F,
        _ => 0,
    };

    protected override void Written(int register)
    {
        if ((Registers[Control2] & 0x04) != 0)
        {
            SoftReset(lastsUs: 1000);
        }

        _timer.Set((Registers[Control3] & 0x02) != 0 ? 0 : 0.625 * (1 << ((Registers[Control1] >> 2) & 7)), NowUs);
    }

    protected override void WasRead(int register)
    {
        if (register == Out + 5)
        {
            Registers[Status] = 0;
        }
    }

    protected override void Measure()
    {
        long samples = _timer.Take(NowUs);
        if (samples == 0)
        {
            return;
        }

        ReadOnlySpan<double> gauss = Feel()[6..];
        for (int axis = 0; axis < 3; axis++)
        {
            double counts = gauss[axis] / GaussPerCount[(Registers[Control2] >> 5) & 3];
            Store(Out + 2 * axis, axis == 0 ? -counts : counts, highFirst: (Registers[Control4] & 0x02) != 0);
        }

        // The upper half flags samples that were never read, so FF is a healthy status.
        Registers[Status] = (byte)(samples > 1 || Registers[Status] != 0 ? 0xFF : 0x0F);
        if ((Registers[Control3] & 0x03) == Single)
        {
            Sleep();
        }
    }
}
