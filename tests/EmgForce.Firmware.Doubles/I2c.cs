using EmgForce.Devices.Buses;
using nanoFramework.Hardware.Esp32;

namespace System.Device.I2c;

internal enum I2cBusSpeed
{
    FastMode,
}

internal enum I2cTransferStatus
{
    FullTransfer,
    SlaveAddressNotAcknowledged,
}

internal readonly record struct I2cTransferResult(I2cTransferStatus Status);

internal sealed record I2cConnectionSettings(int BusId, int DeviceAddress, I2cBusSpeed BusSpeed);

internal sealed class I2cDevice
{
    private readonly II2cDevice _part;

    public I2cDevice(I2cConnectionSettings settings)
    {
        (Esp32Double chip, int number) = (Esp32Double.Current, settings.BusId);
        Esp32Double.Require(number is 1 or 2, $"There is no I2C bus {number}.");
        var bus = new I2cBus
        {
            Number = number,
            DataPin = chip.PinOf(DeviceFunction.I2C1_DATA, number),
            ClockPin = chip.PinOf(DeviceFunction.I2C1_CLOCK, number),
        };
        _part = chip.Parts.OpenI2c(bus, settings.DeviceAddress);
    }

    public I2cTransferResult WriteRead(SpanByte write, SpanByte read)
    {
        byte[] reply = new byte[read.Bytes.Length];
        if (!_part.Transfer(write.Bytes.ToArray(), write.Bytes.Length, reply, reply.Length))
        {
            return new(I2cTransferStatus.SlaveAddressNotAcknowledged);
        }

        reply.CopyTo(read.Bytes);
        return new(I2cTransferStatus.FullTransfer);
    }
}
