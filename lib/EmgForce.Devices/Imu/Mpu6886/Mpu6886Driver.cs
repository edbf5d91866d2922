using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Imu.Mpu6886;

/// <summary>±8 g and ±2000 °/s at 200 Hz, low-passed at 20 Hz. A reading is one bus call.</summary>
internal class Mpu6886Driver : ImuSpec
{
    private const int Reset = 0x80;
    private const int AwakeOnBestClock = 0x01;
    private const int I2cOff = 0x40;
    private const int Range8G = 0x10;
    private const int Range2000Dps = 0x18;
    private const int LowPass20Hz = 0x04;
    private const int DivideTo200Hz = 4;
    private const int DataReady = 0x01;
    private const int WakeOnMotion = 0xE0;

    public override string Name => "MPU6886";

    public override ImuPart Main => new(0x19, 0x68, 0x69);

    protected virtual int ResetUs => 10_000;

    protected virtual int GyroStartUs => 100_000;

    protected virtual bool HasAccelFilter => true;

    public override IImu Open(ImuSetup setup, IHardware hardware)
    {
        RegisterPort port = new(setup, setup.Select, hardware);
        StartUp start = new();
        start.Add(StartAction.Identify, port, Register.WhoAmI, Main.Id);
        start.Add(StartAction.Write, port, Register.PowerManagement1, Reset);
        start.Pause(ResetUs);
        start.Set(port, Register.PowerManagement1, AwakeOnBestClock);
        if (port.OnSpi)
        {
            // While deselected, the chip would take another chip's traffic for I2C.
            start.Set(port, Register.I2cInterface, I2cOff);
        }

        start.Set(port, Register.AccelConfig, Range8G);
        if (HasAccelFilter)
        {
            start.Set(port, Register.AccelConfig2, LowPass20Hz);
        }

        start.Set(port, Register.GyroConfig, Range2000Dps);
        start.Set(port, Register.Config, LowPass20Hz);
        start.Set(port, Register.SampleRateDivider, DivideTo200Hz);
        start.Set(port, Register.InterruptEnable, DataReady);
        start.Pause(GyroStartUs);

        InvenSenseBurst burst = new(port, Register.InterruptStatus, count: 15, DataReady, WakeOnMotion);
        return new PolledImu(start.First!, burst, hardware.Clock);
    }
}
