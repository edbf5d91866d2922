using System;
using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Imu.Icm42688;

/// <summary>±8 g and ±2000 °/s at 200 Hz, low-passed at 20 Hz. A reading is one bus call.</summary>
internal sealed class Icm42688Driver : ImuSpec
{
    private const int Id = 0x47;
    private const int Reset = 0x01;
    private const int ResetUs = 2000;
    private const int HighByteFirst = 0x30, I2cOff = 0x03;
    private const int Range8G = 0x20, Range2000Dps = 0x00, At200Hz = 0x07;
    private const int BothLowPass20Hz = 0x66;
    private const int DataReady = 0x08, AlwaysClear = 0x80;
    private const int BothLowNoise = 0x0F;
    private const int GyroStartUs = 100_000;

    public override string Name => "ICM-42688-P";

    public override ImuPart Main => new(Id, 0x68, 0x69);

    public override IImu Open(ImuSetup setup, IHardware hardware)
    {
        RegisterPort port = new(setup, setup.Select, hardware);
        StartUp start = new();
        start.Add(StartAction.Identify, port, Register.WhoAmI, Id);
        start.Add(StartAction.Write, port, Register.DeviceConfig, Reset);
        start.Pause(ResetUs);
        start.Set(port, Register.AccelConfig0, Range8G | At200Hz);

        // While deselected, a chip on SPI would take another chip's traffic for I2C.
        start.Set(port, Register.InterfaceConfig0, port.OnSpi ? HighByteFirst | I2cOff : HighByteFirst);
        start.Set(port, Register.GyroConfig0, Range2000Dps | At200Hz);
        start.Set(port, Register.Filters, BothLowPass20Hz);
        start.Set(port, Register.InterruptSource0, DataReady);

        // Last, since most settings may change only while the sensors are off.
        start.Set(port, Register.PowerManagement0, BothLowNoise);

        // A dip in the supply since the first setting would leave it measuring on another scale.
        start.Add(StartAction.Check, port, Register.AccelConfig0, Range8G | At200Hz);
        start.Pause(GyroStartUs);
        return new PolledImu(start.First!, new Samples(port), hardware.Clock);
    }

    /// <summary>Here the status comes last, and no temperature lies between the two sensors.</summary>
    private sealed class Samples(RegisterPort port)
        : InvenSenseBurst(port, Register.TemperatureLow, Count, DataReady, AlwaysClear, RegisterPort.First + Count - 1)
    {
        private const int Count = Register.InterruptStatus - Register.TemperatureLow + 1;
        private const int SensorBytes = 6, TemperatureBytes = 2;

        protected override void Scale(byte[] bytes, int[] reading)
        {
            Array.Copy(bytes, Data + SensorBytes, bytes, Data + SensorBytes + TemperatureBytes, SensorBytes);
            base.Scale(bytes, reading);
        }
    }
}
