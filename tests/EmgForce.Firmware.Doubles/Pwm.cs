using EmgForce.Devices.Buses;
using nanoFramework.Hardware.Esp32;

namespace System.Device.Pwm;

internal sealed class PwmChannel(int pin, int frequencyHz)
{
    private IPwmOutput? _part;

    public double DutyCycle
    {
        get;
        set
        {
            Esp32Double.Require(value is >= 0 and <= 1, "A duty is from 0 to 1.");
            field = value;
            Drive();
        }
    }

    public static PwmChannel CreateFromPin(int pin, int frequency, double dutyCyclePercentage)
    {
        Esp32Double chip = Esp32Double.Current;
        int output = Enumerable.Range(0, chip.IsS3 ? 8 : 16).First(index => chip.PinOf(DeviceFunction.PWM1, index + 1) == pin);
        chip.PwmTimersHz.TryAdd(output / 2, frequency);
        Esp32Double.Require(chip.PwmTimersHz[output / 2] == frequency, "This would retune the output that shares the timer.");
        return new PwmChannel(pin, frequency) { DutyCycle = dutyCyclePercentage };
    }

    public void Start()
    {
        _part = Esp32Double.Current.Parts.OpenPwm(pin, frequencyHz);
        Drive();
    }

    private void Drive() => _part?.SetPulse((int)Math.Round((int)(DutyCycle * 10_000) * 100.0 / frequencyHz));
}
