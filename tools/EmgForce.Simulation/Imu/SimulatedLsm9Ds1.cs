using EmgForce.Devices.Imu;
using EmgForce.Simulation.Chips;

namespace EmgForce.Simulation.Imu;

/// <summary>The accelerometer and gyroscope half of the chip.</summary>
[Simulates(ImuKind.Lsm9Ds1)]
internal sealed class SimulatedLsm9Ds1(VirtualClock clock, IMotion motion, ViolationLog violations)
    : RegisterChip(clock, motion, violations)
{
    private const int WhoAmI = 0x0F, GyroControl = 0x10, Status = 0x17, GyroOut = 0x18, GyroAxes = 0x1E, AccelAxes = 0x1F;
    private const int AccelControl = 0x20, Control8 = 0x22, Control9 = 0x23, StatusCopy = 0x27, AccelOut = 0x28;
    private const int AccelReady = 0x01, GyroReady = 0x02;

    private static readonly double[] GyroRatesHz = [0, 14.9, 59.5, 119, 238, 476, 952, 0];
    private static readonly double[] AccelRatesHz = [0, 10, 50, 119, 238, 476, 952, 0];
    private static readonly double[] GPerCount = [0.061e-3, 0.732e-3, 0.122e-3, 0.244e-3];

    // Code 2 is no range.
    private static readonly double[] DpsPerCount = [8.75e-3, 17.5e-3, double.PositiveInfinity, 70e-3];

    private readonly SampleTimer _gyro = new(turnOnUs: 30_000);
    private readonly SampleTimer _accel = new(turnOnUs: 0);

    protected override int PowerUpUs => 20_000;

    protected override bool I2cDisabled => (Registers[Control9] & 0x04) != 0;

    protected override bool ThreeWire => (Registers[Control8] & 0x08) != 0;

    public override void Sleep()
    {
        Registers[GyroControl] &= 0x1F;
        Registers[AccelControl] &= 0x1F;
        Written(GyroControl);
    }

    protected override bool Increments(bool asked) => (Registers[Control8] & 0x04) != 0;

    protected override void LoadDefaults()
    {
        Registers[WhoAmI] = 0x68;
        Registers[GyroAxes] = Registers[AccelAxes] = 0x38;
        Registers[Control8] = 0x04;
        Sleep();
    }

    protected override int WritableBits(int register) => register switch
    {
        (>= 0x04 and <= 0x0C) or AccelControl or Control8 or 0x2E or (>= 0x30 and <= 0x37) => 0xFF,
        0x0D => 0xBF,
        GyroControl => 0xFB,
        0x11 => 0x0F,
        0x12 => 0xCF,
        0x13 => 0x3F,
        GyroAxes => 0x3B,
        AccelAxes => 0xF8,
        0x21 => 0xE5,
        Control9 => 0x5F,
        0x24 => 0x05,
        _ => 0,
    };

    protected override void Written(int register)
    {
        if ((Registers[Control8] & 0x01) != 0)
        {
            SoftReset(lastsUs: 1000);
        }

        // While the gyroscope runs, its rate is the accelerometer's too.
        double gyroHz = GyroRatesHz[Registers[GyroControl] >> 5];
        _gyro.Set((Registers[Control9] & 0x40) != 0 ? 0 : gyroHz, NowUs);
        _accel.Set(gyroHz > 0 ? gyroHz : AccelRatesHz[Registers[AccelControl] >> 5], NowUs);
    }

    protected override void WasRead(int register)
    {
        int taken = register switch { GyroOut + 5 => GyroReady, AccelOut + 5 => AccelReady, _ => 0 };
        Registers[StatusCopy] = Registers[Status] &= (byte)~taken;
    }

    protected override void Measure()
    {
        if (_accel.Take(NowUs) > 0)
        {
            Output(AccelOut, Feel()[..3], GPerCount[(Registers[AccelControl] >> 3) & 3], Registers[AccelAxes], AccelReady);
        }

        if (_gyro.Take(NowUs) > 0)
        {
            Output(GyroOut, Feel()[3..6], DpsPerCount[(Registers[GyroControl] >> 3) & 3], Registers[GyroAxes], GyroReady);
        }
    }

    private void Output(int register, ReadOnlySpan<double> felt, double perCount, int enabledAxes, int ready)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            double counts = (enabledAxes & (0x08 << axis)) != 0 ? felt[axis] / perCount : 0;
            Store(register + 2 * axis, counts, highFirst: (Registers[Control8] & 0x02) != 0);
        }

        Registers[StatusCopy] = Registers[Status] |= (byte)ready;
    }
}
