using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Imu.Lsm9Ds1;

/// <summary>±8 g and ±2000 °/s at 119 Hz, and ±4 gauss at 80 Hz. A reading is one bus call for each sensor.</summary>
internal sealed class Lsm9Ds1Driver : ImuSpec
{
    private const int Id = 0x68;
    private const int MagnetometerId = 0x3D;
    private const int ResetUs = 10_000;
    private const int SettleUs = 100_000;
    private const int BlockUpdate = 0x40;

    // ST's sensitivities (0.244 mg, 70 m°/s and 0.14 mG a count) times 32,768. They are not the nominal ranges.
    private const int AccelerationFullScale = 7995;
    private const int RateFullScale = 22_938;
    private const int FieldFullScale = 4588;

    public override string Name => "LSM9DS1";

    public override ImuPart Main => new(Id, 0x6A, 0x6B);

    public override ImuPart Magnetometer => new(MagnetometerId, 0x1C, 0x1E);

    public override IImu Open(ImuSetup setup, IHardware hardware)
    {
        const int AccelReady = 0x01, GyroReady = 0x02, AlwaysClear = 0x80;
        StartUp start = new();
        RegisterPort port = new(setup, setup.Select, hardware);
        StartAccelAndGyro(start, port);
        Lsm9Ds1Burst rate = new(port, Register.GyroStatus, GyroReady, AlwaysClear, ImuReading.Rate, RateFullScale);
        rate.Next = new Lsm9Ds1Burst(
            port, Register.AccelStatus, AccelReady, AlwaysClear, ImuReading.Acceleration, AccelerationFullScale);
        if (setup.MagnetometerSelect != Pin.None)
        {
            RegisterPort magnetometer = new(setup, setup.MagnetometerSelect, hardware);
            StartMagnetometer(start, magnetometer);
            rate.Next.Next = FieldBurst(magnetometer);
        }

        start.Pause(SettleUs);
        return new PolledImu(start.First!, rate, hardware.Clock);
    }

    private static void StartAccelAndGyro(StartUp start, RegisterPort port)
    {
        const int Reset = 0x01, Increment = 0x04, I2cOff = 0x04, At119Hz = 0x60, Range2000Dps = 0x18, Range8G = 0x18;
        start.Add(StartAction.Identify, port, Register.WhoAmI, Id);
        start.Add(StartAction.Write, port, Register.Control8, Reset | Increment);
        start.Pause(ResetUs);

        // First, so that a reset during the rest leaves a silent gyroscope and not a wrong scale.
        start.Set(port, Register.GyroControl1, At119Hz | Range2000Dps);

        // While deselected, a chip on SPI would take another chip's traffic for I2C.
        start.Set(port, Register.Control9, port.OnSpi ? I2cOff : 0);
        start.Set(port, Register.Control8, BlockUpdate | Increment);
        start.Set(port, Register.AccelControl6, At119Hz | Range8G);
    }

    private static void StartMagnetometer(StartUp start, RegisterPort port)
    {
        const int Reset = 0x04, CompensatedBestAt80Hz = 0xFC, Range4Gauss = 0x00, BestZ = 0x0C, Continuous = 0x00, I2cOff = 0x80;
        start.Add(StartAction.Check, port, Register.WhoAmI, MagnetometerId);
        start.Add(StartAction.Write, port, Register.MagControl2, Reset);
        start.Pause(ResetUs);
        start.Set(port, Register.MagControl1, CompensatedBestAt80Hz);
        start.Set(port, Register.MagControl2, Range4Gauss);
        start.Set(port, Register.MagControl4, BestZ);
        start.Set(port, Register.MagControl5, BlockUpdate);
        start.Set(port, Register.MagControl3, port.OnSpi ? Continuous | I2cOff : Continuous);
    }

    private static Lsm9Ds1Burst FieldBurst(RegisterPort port)
    {
        const int SpiIncrement = 0x40, I2cIncrement = 0x80, AllAxesReady = 0x08;
        int register = Register.MagStatus | (port.OnSpi ? SpiIncrement : I2cIncrement);
        return new Lsm9Ds1Burst(port, register, AllAxesReady, clearBits: 0, ImuReading.Field, FieldFullScale);
    }
}
