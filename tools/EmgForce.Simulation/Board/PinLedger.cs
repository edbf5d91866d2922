using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Board;

/// <summary>Who has opened each pin since the processor's reset. The devices on one bus share its pins.</summary>
internal sealed class PinLedger
{
    private readonly Dictionary<int, (string Use, bool Shared)> _uses = [];

    public static InvalidOperationException NotWired(string what) => new($"Nothing on this board is wired to {what}.");

    public void Claim(int pin, string use, bool shared = false)
    {
        if (pin < 0)
        {
            throw NotWired($"pin {pin}, opened as {use}");
        }

        if (!_uses.TryAdd(pin, (use, shared)) && !(shared && _uses[pin] == (use, true)))
        {
            throw new InvalidOperationException($"Pin {pin} is opened as {use}, and already as {_uses[pin].Use}.");
        }
    }

    public void Claim(SpiBus bus, SpiBus? wired)
    {
        if (wired == null || (bus.Number, bus.ClockPin, bus.MosiPin, bus.MisoPin)
            != (wired.Number, wired.ClockPin, wired.MosiPin, wired.MisoPin))
        {
            throw NotWired($"that chip select on SPI {bus.Number}");
        }

        Claim(bus.ClockPin, $"SPI {bus.Number} SCLK", shared: true);
        Claim(bus.MosiPin, $"SPI {bus.Number} MOSI", shared: true);
        Claim(bus.MisoPin, $"SPI {bus.Number} MISO", shared: true);
    }

    public void Claim(I2cBus bus)
    {
        Claim(bus.DataPin, $"I2C {bus.Number} SDA", shared: true);
        Claim(bus.ClockPin, $"I2C {bus.Number} SCL", shared: true);
    }

    public void Claim(Uart uart)
    {
        // On Linux a UART may be a USB adapter, which has no pins.
        foreach (int pin in new[] { uart.TxPin, uart.RxPin, uart.DirectionPin }.Where(pin => pin != Pin.None))
        {
            Claim(pin, $"UART {uart.Number}");
        }
    }

    public void Clear() => _uses.Clear();
}
