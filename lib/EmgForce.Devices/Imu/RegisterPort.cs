using System;
using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Imu;

/// <summary>A chip's registers on either bus. SPI has no acknowledgement, so there only the bytes can show a failure.</summary>
internal sealed class RegisterPort
{
    public const int First = 1;

    private const int LongestRead = 16;
    private const int SpiRead = 0x80;
    private const int SpiClockHz = 4_000_000;
    private const int SpiMode = 3;

    /// <summary>What the last read brought, from <see cref="First"/> on.</summary>
    public readonly byte[] Bytes = new byte[1 + LongestRead];

    private readonly byte[] _command = new byte[1 + LongestRead];
    private readonly byte[] _fromI2c = new byte[LongestRead];
    private readonly ISpiDevice? _spi;
    private readonly II2cDevice? _i2c;

    public RegisterPort(ImuSetup setup, int select, IHardware hardware)
    {
        if (setup.Spi != null)
        {
            _spi = hardware.OpenSpi(setup.Spi, select, SpiClockHz, SpiMode);
        }
        else
        {
            _i2c = hardware.OpenI2c(setup.I2c!, select);
        }
    }

    public bool OnSpi => _spi != null;

    public bool Read(int register, int count)
    {
        if (_spi == null)
        {
            _command[0] = (byte)register;
            bool answered = _i2c!.Transfer(_command, 1, _fromI2c, count);
            Array.Copy(_fromI2c, 0, Bytes, First, count);
            return answered;
        }

        _command[0] = (byte)(register | SpiRead);
        _spi.Transfer(_command, Bytes, 0, count + 1);
        return true;
    }

    public bool Write(int register, int value)
    {
        _command[0] = (byte)register;
        _command[1] = (byte)value;
        if (_spi == null)
        {
            return _i2c!.Transfer(_command, 2, Bytes, 0);
        }

        _spi.Transfer(_command, Bytes, 0, 2);
        return true;
    }
}
