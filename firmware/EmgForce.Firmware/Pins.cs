using System.Device.Adc;
using System.Device.Gpio;
using System.Device.Pwm;
using EmgForce.Devices.Buses;

namespace EmgForce.Esp32;

/// <summary>Reads through the controller, since <c>GpioPin.Read</c> searches for its result's type by name on every call.</summary>
internal sealed class InputPin(GpioController gpio, int pin) : IInputPin
{
    public bool IsHigh() => (byte)gpio.Read(pin) != 0;
}

/// <summary>Toggles a pin that was opened low, since <c>GpioPin.Write</c> takes a lock and allocates.</summary>
internal sealed class OutputPin(GpioPin pin) : IOutputPin
{
    private bool _high;

    public void Write(bool high)
    {
        if (high != _high)
        {
            _high = high;
            pin.Toggle();
        }
    }
}

internal sealed class PwmOutput(PwmChannel channel, int periodUs) : IPwmOutput
{
    /// <summary>The runtime truncates a duty to ten-thousandths, so this makes it round.</summary>
    private const double HalfStep = 0.00005;

    public void SetPulse(int widthUs) => channel.DutyCycle = widthUs < periodUs ? ((double)widthUs / periodUs) + HalfStep : 1;
}

/// <summary>A pin of ADC1. The runtime gives raw counts and no calibration, so the scale is nominal.</summary>
internal sealed class AnalogInput : IAnalogInput
{
    private const int FullCount = 4095;

    private readonly AdcChannel _channel;
    private readonly int _zeroMv;
    private readonly int _spanMv;

    // ADC1 is on GPIO 36 to 39 and then 32 to 35 of an ESP32, and on 1 to 10 of an ESP32-S3, so the pin tells the chip.
    public AnalogInput(AdcController adc, int pin)
    {
        bool classic = pin >= 32;
        _channel = adc.OpenChannel(classic ? (pin - 28) % 8 : pin - 1);
        _zeroMv = classic ? 142 : 0;
        _spanMv = classic ? 3300 : 3100;
    }

    public int ReadMillivolts() => _zeroMv + (_channel.ReadValue() * _spanMv / FullCount);
}
