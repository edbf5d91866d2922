using EmgForce.Devices.Imu;
using EmgForce.Simulation.Chips;

namespace EmgForce.Simulation.Imu;

[Simulates(ImuKind.Mpu6886)]
internal class SimulatedMpu6886(VirtualClock clock, IMotion motion, ViolationLog violations)
    : RegisterChip(clock, motion, violations)
{
    private const int Divider = 0x19, Config = 0x1A, GyroConfig = 0x1B, AccelConfig = 0x1C, IntEnable = 0x38, IntStatus = 0x3A;
    private const int AccelOut = 0x3B, TemperatureOut = 0x41, GyroOut = 0x43, Power1 = 0x6B, Power2 = 0x6C;
    private const int Interface = 0x70, WhoAmI = 0x75;
    private const int Asleep = 0x40;
    private const double SkinCelsius = 32;

    private readonly SampleTimer _timer = new(turnOnUs: 35_000);

    protected override int PowerUpUs => 10_000;

    protected virtual int ResetUs => 10_000;

    protected override bool I2cDisabled => (Registers[Interface] & 0x40) != 0;

    public override void Sleep()
    {
        Registers[Power1] |= Asleep;
        Written(Power1);
    }

    protected override bool Increments(bool asked) => true;

    protected override void LoadDefaults()
    {
        Registers[Config] = 0x80;
        Registers[WhoAmI] = 0x19;
        Sleep();
    }

    protected override int WritableBits(int register) => register switch
    {
        (>= 0x13 and <= Config) or (>= 0x20 and <= 0x22) or 0x37 or 0x61 or Power1 or 0x74 => 0xFF,
        0x77 or 0x78 or 0x7A or 0x7B or 0x7D or 0x7E => 0xFF,
        GyroConfig => 0xFB,
        AccelConfig => 0xF8,
        0x1D or Power2 => 0x3F,
        0x1E => 0xF0,
        0x23 => 0x18,
        IntEnable => 0xF5,
        0x60 or 0x68 => 0x03,
        0x69 => 0xC3,
        0x6A => 0x45,
        Interface => 0x40,
        _ => 0,
    };

    protected override void Written(int register)
    {
        if (Registers[Power1] >= 0x80)
        {
            SoftReset(ResetUs);
        }

        // The divider applies only behind one of the low-pass filters.
        bool divided = (Registers[Config] & 7) is >= 1 and <= 6 && (Registers[GyroConfig] & 3) == 0;
        double rateHz = divided ? 1000.0 / (1 + Registers[Divider]) : 8000;
        _timer.Set((Registers[Power1] & Asleep) != 0 ? 0 : rateHz, NowUs);
    }

    protected override void WasRead(int register)
    {
        if (register == IntStatus)
        {
            Registers[IntStatus] = 0;
        }
    }

    protected override void Measure()
    {
        if (_timer.Take(NowUs) == 0)
        {
            return;
        }

        ReadOnlySpan<double> felt = Feel();
        double rangeG = 2 << ((Registers[AccelConfig] >> 3) & 3), rangeDps = 250 << ((Registers[GyroConfig] >> 3) & 3);
        for (int axis = 0; axis < 3; axis++)
        {
            if ((Registers[Power2] & (0x20 >> axis)) == 0)
            {
                Store(AccelOut + 2 * axis, felt[axis] * 32768 / rangeG, highFirst: true);
            }

            if ((Registers[Power2] & (0x04 >> axis)) == 0)
            {
                Store(GyroOut + 2 * axis, felt[3 + axis] * 32768 / rangeDps, highFirst: true);
            }
        }

        Store(TemperatureOut, TemperatureCounts(SkinCelsius), highFirst: true);
        Registers[IntStatus] |= (byte)(Registers[IntEnable] & 1);
    }

    protected virtual double TemperatureCounts(double celsius) => (celsius - 25) * 326.8;
}
