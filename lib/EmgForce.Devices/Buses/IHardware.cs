using EmgForce.Binary;

namespace EmgForce.Devices.Buses;

/// <summary>Opens what a board description names. Each platform has one of these, and nothing else that is its own.</summary>
public interface IHardware
{
    IClock Clock { get; }

    IStorage Storage { get; }

    /// <summary>A <see cref="ManagedChecksum"/> where the platform has nothing faster.</summary>
    IChecksum Checksum { get; }

    ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode);

    II2cDevice OpenI2c(I2cBus bus, int address);

    ISerialLine OpenSerial(Uart uart);

    IInputPin OpenInput(int pin, bool pullUp);

    IOutputPin OpenOutput(int pin, bool high);

    IPwmOutput OpenPwm(int pin, int frequencyHz);

    IAnalogInput OpenAnalog(int pin);
}
