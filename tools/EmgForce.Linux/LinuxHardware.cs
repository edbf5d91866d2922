using System.Device.Gpio;
using System.Device.I2c;
using System.Device.Pwm;
using System.Device.Spi;
using System.Diagnostics;
using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Devices.Buses;

namespace EmgForce.Linux;

/// <summary>
/// A board's pins and buses through System.Device.Gpio. They stay open until the process ends, because closing a PWM
/// channel ends its pulses, and a limp servo drops what the hand holds.
/// </summary>
/// <param name="link">Takes the place of the link's UART.</param>
internal sealed class LinuxHardware(BoardDescription board, IKernel kernel, IStorage storage, ISerialLine? link = null) : IHardware
{
    private readonly LinuxDevices _devices = board.Linux ?? throw new ArgumentException("Not a Linux board.", nameof(board));
    private GpioController? _gpio;

    public IClock Clock => kernel;

    public IStorage Storage => storage;

    public IChecksum Checksum { get; } = new ManagedChecksum();

    private GpioController Gpio => _gpio ??= Open(
        $"/dev/gpiochip{_devices.GpioChip}", "Check linux.gpio_chip, and that you are in the gpio group.",
        () => new GpioController(kernel.OpenGpio(_devices.GpioChip)));

    public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode)
    {
        // The kernel's own chip select would rise too soon for an ADS1299, so a plain pin does the selecting.
        IOutputPin select = OpenOutput(selectPin, high: true);
        return Open($"/dev/spidev{bus.Number}.0", "Enable the bus, and check that you are in the spi group.", () =>
        {
            SpiDevice device = kernel.OpenSpi(new(bus.Number, 0) { ClockFrequency = clockHz, Mode = (SpiMode)mode });

            // The file is opened, and the clock's idle level set, only by a transfer. No chip is selected for this one.
            device.TransferFullDuplex([0], new byte[1]);
            return new SpiChip(device, select);
        });
    }

    public II2cDevice OpenI2c(Devices.Buses.I2cBus bus, int address) => Open(
        $"/dev/i2c-{bus.Number}", "Enable the bus, and check that you are in the i2c group.",
        () => new I2cChip(kernel.OpenI2c(new(bus.Number, address))));

    public ISerialLine OpenSerial(Uart uart)
    {
        if (link is not null && uart.Number == board.Setup.Link.Number)
        {
            return link;
        }

        string device = _devices.Uarts.Single(known => known.Number == uart.Number).Device;
        return Open(device, "Check linux.uarts, and that you are in the dialout group.",
            () => new StreamLine(kernel.OpenSerial(device, uart.Baud)));
    }

    public IInputPin OpenInput(int pin, bool pullUp) =>
        OpenPin(pin, gpio => gpio.OpenPin(pin, pullUp ? PinMode.InputPullUp : PinMode.Input));

    public IOutputPin OpenOutput(int pin, bool high) => OpenPin(pin, gpio => gpio.OpenPin(pin, PinMode.Output, high));

    public IPwmOutput OpenPwm(int pin, int frequencyHz)
    {
        LinuxPwm pwm = _devices.Pwms.Single(known => known.Pin == pin);
        string what = $"Channel {pwm.Channel} of pwmchip{pwm.Chip}, for {Describe(pin)},";
        return Open(what, "Check linux.pwms and the PWM overlay.", () =>
        {
            PwmChannel channel = kernel.OpenPwm(pwm.Chip, pwm.Channel, frequencyHz);
            channel.Start();
            return new Pwm(channel);
        });
    }

    public IAnalogInput OpenAnalog(int pin) =>
        throw new NotSupportedException("A Linux board with an analog pin fails its checks.");

    private static T Open<T>(string what, string cure, Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException
            or ArgumentException or InvalidOperationException or NotSupportedException)
        {
            throw new InputException($"{what} cannot be opened: {problem.Message.TrimEnd('.')}. {cure}", problem);
        }
    }

    private Line OpenPin(int pin, Func<GpioController, GpioPin> open) =>
        Open(Describe(pin), "See with 'gpioinfo' whether a driver or another program holds it.", () => new Line(open(Gpio)));

    private string Describe(int pin) => $"GPIO {pin} ({Wiring.Of(board.Setup).First(wire => wire.Pin == pin).Signal})";

    private sealed class Line(GpioPin pin) : IInputPin, IOutputPin
    {
        public bool IsHigh() => pin.Read() == PinValue.High;

        public void Write(bool high) => pin.Write(high);
    }

    private sealed class Pwm(PwmChannel channel) : IPwmOutput
    {
        public void SetPulse(int widthUs) => channel.DutyCycle = Math.Min(1, widthUs * (double)channel.Frequency / 1e6);
    }

    private sealed class SpiChip(SpiDevice device, IOutputPin select) : ISpiDevice
    {
        /// <summary>An ADS1299 wants 2 µs after the last clock.</summary>
        private static readonly TimeSpan SelectHold = TimeSpan.FromMicroseconds(3);

        public void Transfer(byte[] write, byte[] read, int readOffset, int count)
        {
            select.Write(false);
            device.TransferFullDuplex(write.AsSpan(0, count), read.AsSpan(readOffset, count));
            for (long ended = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(ended) < SelectHold;)
            {
                Thread.SpinWait(1);
            }

            select.Write(true);
        }
    }

    private sealed class I2cChip(I2cDevice device) : II2cDevice
    {
        public bool Transfer(byte[] write, int writeCount, byte[] read, int readCount)
        {
            try
            {
                if (readCount == 0)
                {
                    device.Write(write.AsSpan(0, writeCount));
                }
                else
                {
                    device.WriteRead(write.AsSpan(0, writeCount), read.AsSpan(0, readCount));
                }

                return true;
            }
            catch (IOException)
            {
                return false;
            }
        }
    }
}
