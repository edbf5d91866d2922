using EmgForce.Devices.Buses;

namespace System.Device.Adc;

internal sealed class AdcController
{
    public AdcChannel OpenChannel(int channel)
    {
        Esp32Double chip = Esp32Double.Current;
        int[] pins = chip.IsS3 ? [1, 2, 3, 4, 5, 6, 7, 8, 9, 10] : [36, 37, 38, 39, 32, 33, 34, 35];
        return new AdcChannel(chip.Parts.OpenAnalog(pins[channel]), chip.IsS3 ? 0 : 142, chip.IsS3 ? 3100 : 3300);
    }
}

/// <summary>Has the nominal scale that the firmware assumes, so it shows the channel to be right but not the volts.</summary>
internal sealed class AdcChannel(IAnalogInput input, int zeroMv, int spanMv)
{
    public int ReadValue() => Math.Clamp((input.ReadMillivolts() - zeroMv) * 4095 / spanMv, 0, 4095);
}
