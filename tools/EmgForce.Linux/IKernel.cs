using System.Device.Gpio;
using System.Device.I2c;
using System.Device.Pwm;
using System.Device.Spi;
using EmgForce.Devices.Buses;

namespace EmgForce.Linux;

/// <summary>Where the host meets the operating system: its clock and its device files.</summary>
internal interface IKernel : IClock
{
    GpioDriver OpenGpio(int chip);

    SpiDevice OpenSpi(SpiConnectionSettings settings);

    I2cDevice OpenI2c(I2cConnectionSettings settings);

    /// <summary>Opened with a duty of 0, and not yet started.</summary>
    PwmChannel OpenPwm(int chip, int channel, int frequencyHz);

    Stream OpenSerial(string device, int baud);

    /// <summary>Gives the processor away for about a millisecond.</summary>
    void Nap();
}
