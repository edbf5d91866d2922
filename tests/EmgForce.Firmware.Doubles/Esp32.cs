namespace nanoFramework.Hardware.Esp32;

/// <summary>The kind of peripheral, its number and the signal, a byte each.</summary>
internal enum DeviceFunction
{
    SPI1_MOSI = 0x010100,
    SPI1_MISO,
    SPI1_CLOCK,
    I2C1_DATA = 0x020100,
    I2C1_CLOCK,
    COM1_TX = 0x030100,
    COM1_RX,
    COM1_RTS,
    PWM1 = 0x040100,
    PWM2 = 0x040200,
}

internal static class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value) => Esp32Double.Current.Route(pin, value);
}

internal static class HighResTimer
{
    /// <summary>Time passes only here. The simulator, not this, answers whether the loop keeps up.</summary>
    private const int ReadUs = 50;

    public static ulong GetCurrent()
    {
        Esp32Double.Current.Pass(ReadUs);
        return (ulong)Esp32Double.Current.Parts.Clock.NowUs();
    }
}
