using System.Device.Gpio;
using EmgForce.Accelerator;
using EmgForce.Control;
using EmgForce.Devices.Buses;

namespace EmgForce.Esp32;

/// <summary>The stock adapters and the interop assembly. Only the accelerated image holds this.</summary>
internal sealed class AcceleratedHardware : Esp32Hardware, IAccelerator
{
    private Device? _device;

    public override void Attach(Device device)
    {
        _device = device;
        BoardSetup board = device.Board;
        if (board.Profile == RuntimeProfile.Stock)
        {
            // Nothing would feed the watchdog.
            return;
        }

        FrontEndSetup frontEnd = board.FrontEnd;
        int[] selects = frontEnd.SelectPins;
        Native.Attach([
            frontEnd.Spi.Number, FrontEndSetup.ClockHz, selects[0], selects.Length > 1 ? selects[1] : Pin.None,
            frontEnd.DataReadyPin, board.Panel.EnablePin, board.Link.Number]);
    }

    public void Start(int[] plan) => Native.Start(plan, _device!.Running.Signal.RateHz);

    public void Stop() => Native.Stop();

    public bool TakeHop(long[] values, int[] facts, byte[] frames) => Native.TakeHop(values, facts, frames);

    public void UpdateFeatures(int[] plan, long[] values, long[] state, int[] centres, int[] gains, int[] inputs) =>
        Native.UpdateFeatures(plan, values, state, centres, gains, inputs);

    public void Layer(short[] weights, int[] biases, int[] inputs, int[] outputs, int shift, bool tanh, int low, int high) =>
        Native.Layer(weights, biases, inputs, outputs, shift, tanh, low, high);

    public bool Send(byte[] message, int length, int limit) => Native.Send(message, length, limit);

    public int SendSamples(byte[] head, byte[] frames, int frameCount, int sequence, int limit) =>
        Native.SendSamples(head, frames, frameCount, sequence, limit);

    public void Feed() => Native.Feed();

    protected override IOutputPin Drive(GpioPin pin) => new SharedPin(pin);

    /// <summary>The watchdog drops the enable line unseen, so a write can neither be skipped nor be a toggle.</summary>
    private sealed class SharedPin(GpioPin pin) : IOutputPin
    {
        public void Write(bool high) => pin.Write(high);
    }
}
