using EmgForce.Devices.Buses;

namespace System.Device.Gpio;

internal enum PinMode
{
    Input,
    InputPullUp,
    Output,
}

internal readonly record struct PinValue(bool High)
{
    public static implicit operator PinValue(bool high) => new(high);

    public static explicit operator byte(PinValue value) => value.High ? (byte)1 : (byte)0;
}

internal sealed class GpioController
{
    private readonly Dictionary<int, IInputPin> _inputs = [];

    public GpioPin OpenPin(int number, PinMode mode)
    {
        Esp32Double chip = Esp32Double.Current;
        Esp32Double.Require(chip.UsedPins.Add(number), $"GPIO {number} is in use.");
        var pin = new GpioPin();
        if (mode == PinMode.Output)
        {
            chip.Settling.Enqueue(() => pin.Connect(number));
        }
        else
        {
            _inputs[number] = chip.Parts.OpenInput(number, mode == PinMode.InputPullUp);
        }

        return pin;
    }

    public PinValue Read(int number) => new(_inputs[number].IsHigh());
}

internal sealed class GpioPin
{
    private IOutputPin? _output;
    private bool _high;

    public void Toggle() => Write(!_high);

    public void Write(PinValue value)
    {
        _high = value.High;
        _output?.Write(_high);
    }

    internal void Connect(int number) => _output = Esp32Double.Current.Parts.OpenOutput(number, _high);
}
