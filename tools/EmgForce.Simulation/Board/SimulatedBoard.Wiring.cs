using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Board;

// What the firmware finds on each pin. Opening one that is not wired that way, or opening it twice, throws.
internal sealed partial class SimulatedBoard : IHardware
{
    private readonly PinLedger _pins = new();

    IClock IHardware.Clock => Uptime;

    IStorage IHardware.Storage => Storage;

    public IChecksum Checksum { get; } = new ManagedChecksum();

    public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode)
    {
        _pins.Claim(selectPin, "a chip select");
        int chip = Array.IndexOf(Setup.FrontEnd.SelectPins, selectPin);
        _pins.Claim(bus, chip >= 0 ? Setup.FrontEnd.Spi : Setup.Imu.Spi);
        if (chip >= 0)
        {
            return _wiring.Select(chip, clockHz, mode);
        }

        ISpiDevice imu = Imu.OpenSpi(selectPin, clockHz, mode) ?? throw PinLedger.NotWired($"pin {selectPin} as a chip select");
        return bus.Number == Setup.FrontEnd.Spi.Number ? _wiring.Beside(imu) : imu;
    }

    public II2cDevice OpenI2c(I2cBus bus, int address)
    {
        _pins.Claim(bus);
        return (IsSame(bus, Setup.Imu.I2c) ? Imu.OpenI2c(address) : null)
            ?? Limb.Parts.FirstOrDefault(part => IsSame(bus, part.Setup.I2c))?.OpenI2c(address)
            ?? throw PinLedger.NotWired($"address 0x{address:X2} on I2C {bus.Number}");
    }

    public ISerialLine OpenSerial(Uart uart)
    {
        _pins.Claim(uart);
        return (IsSame(uart, Setup.Link) ? Link.Uart : Limb.Parts.FirstOrDefault(part => IsSame(uart, part.Setup.Uart))?.OpenSerial())
            ?? throw PinLedger.NotWired($"UART {uart.Number} with those pins and {uart.Baud} baud");
    }

    public IInputPin OpenInput(int pin, bool pullUp)
    {
        _pins.Claim(pin, "an input");
        return pin == Setup.FrontEnd.DataReadyPin ? _wiring
            : pin == Setup.Panel.ButtonPin ? Panel.Button(pullUp)
            : pin == Setup.Panel.StopPin ? Panel.Stop(pullUp)
            : throw PinLedger.NotWired($"pin {pin} as an input");
    }

    public IOutputPin OpenOutput(int pin, bool high)
    {
        _pins.Claim(pin, "an output");
        (FrontEndSetup frontEnd, PanelSetup panel) = (Setup.FrontEnd, Setup.Panel);
        IOutputPin output = pin == frontEnd.ResetPin ? FrontEnd.Reset
            : pin == frontEnd.StartPin ? new HeldPin("START", Level: false)
            : pin == frontEnd.PowerDownPin ? new HeldPin("PWDN", Level: true)
            : pin == panel.LedPin ? Panel.Led
            : pin == panel.BuzzerPin ? Panel.Buzzer
            : pin == panel.HeartbeatPin ? Panel.Heartbeat
            : pin == panel.EnablePin ? Panel.Enable
            : throw PinLedger.NotWired($"pin {pin} as an output");
        output.Write(high);
        return output;
    }

    public IPwmOutput OpenPwm(int pin, int frequencyHz)
    {
        _pins.Claim(pin, "PWM");
        return Limb.OpenPwm(pin, frequencyHz) ?? throw PinLedger.NotWired($"pin {pin} as PWM");
    }

    public IAnalogInput OpenAnalog(int pin)
    {
        _pins.Claim(pin, "an analog input");
        return pin == Setup.Panel.BatteryPin ? Panel : throw PinLedger.NotWired($"pin {pin} as an analog input");
    }

    private static bool IsSame(I2cBus bus, I2cBus? wired) =>
        wired != null && (bus.Number, bus.DataPin, bus.ClockPin) == (wired.Number, wired.DataPin, wired.ClockPin);

    private static bool IsSame(Uart uart, Uart? wired) => wired != null
        && (uart.Number, uart.TxPin, uart.RxPin, uart.DirectionPin, uart.Baud)
        == (wired.Number, wired.TxPin, wired.RxPin, wired.DirectionPin, wired.Baud);

    private sealed record HeldPin(string Name, bool Level) : IOutputPin
    {
        public void Write(bool high)
        {
            if (high != Level)
            {
                throw new InvalidOperationException($"The simulated ADS1299 works only with {Name} {(Level ? "high" : "low")}.");
            }
        }
    }
}
