using EmgForce.Devices.Buses;

namespace EmgForce.Boards.Reading;

/// <summary>Reads pins and buses. Whether the processor has them is checked later, with a better message.</summary>
internal static class BusReader
{
    public const int MaxPin = 999;
    public const int MaxBus = 99;

    public static int Pin(this Section section, string key) => section.Number(key, 0, MaxPin);

    public static int OptionalPin(this Section section, string key) => section.Number(key, 0, MaxPin, Devices.Buses.Pin.None);

    public static int Address(this Section section, string key) => section.Number(key, 0, 127);

    public static SpiBus Spi(Section spi) => new()
    {
        Number = spi.Number("bus", 0, MaxBus),
        ClockPin = spi.Pin("sclk"),
        MosiPin = spi.Pin("mosi"),
        MisoPin = spi.Pin("miso"),
    };

    public static I2cBus I2c(Section i2c) => new()
    {
        Number = i2c.Number("bus", 0, MaxBus),
        DataPin = i2c.Pin("sda"),
        ClockPin = i2c.Pin("scl"),
    };

    /// <summary>On Linux a UART may be a USB adapter, which takes no pins.</summary>
    public static Uart Uart(Section uart, Processor processor, bool mayBeHalfDuplex) => new()
    {
        Number = uart.Number("uart", 0, MaxBus),
        TxPin = processor.IsLinux ? uart.OptionalPin("tx") : uart.Pin("tx"),
        RxPin = processor.IsLinux ? uart.OptionalPin("rx") : uart.Pin("rx"),
        DirectionPin = mayBeHalfDuplex ? uart.OptionalPin("direction") : Devices.Buses.Pin.None,
        Baud = uart.Number("baud", 1, 5_000_000),
    };
}
