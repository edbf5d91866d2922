using EmgForce.Devices.Imu;
using EmgForce.Simulation.Chips;

namespace EmgForce.Simulation.Imu;

/// <summary>It measures as an MPU6886 does, but has other defaults and reserved bits, and is slower to start.</summary>
[Simulates(ImuKind.Mpu6050)]
internal sealed class SimulatedMpu6050(VirtualClock clock, IMotion motion, ViolationLog violations)
    : SimulatedMpu6886(clock, motion, violations)
{
    private const int WhoAmI = 0x75;

    public override bool HasSpi => false;

    protected override int PowerUpUs => 100_000;

    protected override int ResetUs => 100_000;

    protected override void LoadDefaults()
    {
        Registers[WhoAmI] = 0x68;
        Sleep();
    }

    protected override int WritableBits(int register) => register switch
    {
        (>= 0x0D and <= 0x10) or 0x19 or (>= 0x23 and <= 0x34) or (>= 0x63 and <= 0x66) or 0x6C or 0x74 => 0xFF,
        0x1A => 0x3F,
        0x1B or 0x1C => 0xF8,
        0x37 => 0xFE,
        0x38 => 0x19,
        0x67 => 0x9F,
        0x68 => 0x07,
        0x6A => 0x67,
        0x6B => 0xEF,
        _ => 0,
    };

    protected override double TemperatureCounts(double celsius) => (celsius - 36.53) * 340;
}
