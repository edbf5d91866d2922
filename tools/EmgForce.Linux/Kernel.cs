using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Device.I2c;
using System.Device.Pwm;
using System.Device.Spi;
using System.Diagnostics;
using System.IO.Ports;

namespace EmgForce.Linux;

/// <summary>This computer's own devices.</summary>
internal sealed class Kernel : IKernel
{
    private readonly long _started = Stopwatch.GetTimestamp();

    public long NowUs() => Stopwatch.GetElapsedTime(_started).Ticks / TimeSpan.TicksPerMicrosecond;

    // Distributions ship either major version of libgpiod, and the two have different drivers.
    public GpioDriver OpenGpio(int chip) =>
        GpioDriver.TryCreate(() => new LibGpiodDriver(chip), out LibGpiodDriver? first) ? first
        : GpioDriver.TryCreate(() => new LibGpiodV2Driver(chip), out LibGpiodV2Driver? second) ? second
        : throw new InputException("The host needs Linux with libgpiod. Install it, on Debian with 'apt install gpiod'.");

    public SpiDevice OpenSpi(SpiConnectionSettings settings) => SpiDevice.Create(settings);

    public I2cDevice OpenI2c(I2cConnectionSettings settings) => I2cDevice.Create(settings);

    public PwmChannel OpenPwm(int chip, int channel, int frequencyHz) => PwmChannel.Create(chip, channel, frequencyHz, 0);

    public Stream OpenSerial(string device, int baud)
    {
        var port = new SerialPort(device, baud);
        port.Open();
        return port.BaseStream;
    }

    public void Nap() => Thread.Sleep(1);
}
