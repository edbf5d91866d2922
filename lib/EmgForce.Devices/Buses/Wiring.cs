namespace EmgForce.Devices.Buses;

public static class Pin
{
    /// <summary>Stands for a pin that is not wired.</summary>
    public const int None = -1;
}

/// <summary>Buses and UARTs are numbered as the platform numbers them: on nanoFramework, from 1.</summary>
public sealed class SpiBus
{
    public int Number;
    public int ClockPin = Pin.None;
    public int MosiPin = Pin.None;
    public int MisoPin = Pin.None;
}

public sealed class I2cBus
{
    public int Number;
    public int DataPin = Pin.None;
    public int ClockPin = Pin.None;
}

public sealed class Uart
{
    public int Number;
    public int TxPin = Pin.None;
    public int RxPin = Pin.None;

    /// <summary>High while sending, for a half-duplex bus. The UART itself drives it.</summary>
    public int DirectionPin = Pin.None;
    public int Baud;
}
