using EmgForce.Devices.Buses;
using nanoFramework.Hardware.Esp32;

namespace System.Device.Spi;

internal enum SpiMode
{
    Mode0,
}

internal sealed record SpiConnectionSettings(int BusId, int ChipSelectLine)
{
    public int ClockFrequency { get; set; }

    public SpiMode Mode { get; set; }
}

internal sealed class SpiDevice
{
    private readonly ISpiDevice _part;

    public SpiDevice(SpiConnectionSettings settings)
    {
        (Esp32Double chip, int number) = (Esp32Double.Current, settings.BusId);
        Esp32Double.Require(number is 1 or 2, $"There is no SPI bus {number}.");
        Esp32Double.Require(chip.UsedPins.Add(settings.ChipSelectLine), "The chip select is in use.");
        var bus = new SpiBus
        {
            Number = number,
            ClockPin = chip.PinOf(DeviceFunction.SPI1_CLOCK, number),
            MosiPin = chip.PinOf(DeviceFunction.SPI1_MOSI, number),
            MisoPin = chip.PinOf(DeviceFunction.SPI1_MISO, number),
        };

        // The first device on a bus sets the clock and the mode for all.
        chip.SpiBuses.TryAdd(number, (settings.ClockFrequency, (int)settings.Mode));
        _part = chip.Parts.OpenSpi(bus, settings.ChipSelectLine, chip.SpiBuses[number].ClockHz, chip.SpiBuses[number].Mode);

        // The runtime sends these to every device that it opens.
        _part.Transfer(new byte[4], new byte[4], 0, 4);
    }

    public void TransferFullDuplex(SpanByte write, SpanByte read)
    {
        Esp32Double.Require(write.Bytes.Length == read.Bytes.Length, "The runtime would overrun the shorter span.");
        Esp32Double.Require(write.FitsInt16 && read.FitsInt16, "The runtime would truncate an offset.");
        byte[] reply = new byte[read.Bytes.Length];
        _part.Transfer(write.Bytes.ToArray(), reply, 0, reply.Length);
        reply.CopyTo(read.Bytes);
    }
}
