using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Control.Scheduling;
using EmgForce.Devices.Buses;
using EmgForce.Simulation.Metering;

namespace EmgForce.Simulation.Acceleration;

/// <summary>Hardware on a runtime that has the accelerator. With a processor, each call to that takes time.</summary>
internal sealed class AcceleratedHardware(IHardware stock, IAccelerator native, Processor? processor)
    : IHardware, IAccelerator, IHeapGauge
{
    public IClock Clock => stock.Clock;

    public IStorage Storage => stock.Storage;

    public IChecksum Checksum => stock.Checksum;

    public void Collect() => (stock as ICollector)?.Collect();

    public int FreeBytes() => (stock as IHeapGauge)?.FreeBytes() ?? 0;

    public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode) => stock.OpenSpi(bus, selectPin, clockHz, mode);

    public II2cDevice OpenI2c(I2cBus bus, int address) => stock.OpenI2c(bus, address);

    public ISerialLine OpenSerial(Uart uart) => stock.OpenSerial(uart);

    public IInputPin OpenInput(int pin, bool pullUp) => stock.OpenInput(pin, pullUp);

    public IOutputPin OpenOutput(int pin, bool high) => stock.OpenOutput(pin, high);

    public IPwmOutput OpenPwm(int pin, int frequencyHz) => stock.OpenPwm(pin, frequencyHz);

    public IAnalogInput OpenAnalog(int pin) => stock.OpenAnalog(pin);

    public void Start(int[] plan)
    {
        using Processor.Call? call = processor?.BusCall(CallCost.Spi);
        native.Start(plan);
    }

    public void Stop()
    {
        using Processor.Call? call = processor?.BusCall(CallCost.Spi);
        native.Stop();
    }

    public bool TakeHop(long[] values, int[] facts, byte[] frames)
    {
        using Processor.Call? call = Charge(frames.Length / 4);
        return native.TakeHop(values, facts, frames);
    }

    public void UpdateFeatures(int[] plan, long[] values, long[] state, int[] centres, int[] gains, int[] inputs)
    {
        // A 64-bit division, a logarithm and a product, on a 32-bit processor.
        const int OperationsPerInput = 40;
        using Processor.Call? call = Charge(OperationsPerInput * gains.Length);
        native.UpdateFeatures(plan, values, state, centres, gains, inputs);
    }

    public void Layer(short[] weights, int[] biases, int[] inputs, int[] outputs, int shift, bool tanh, int low, int high)
    {
        using Processor.Call? call = Charge(weights.Length);
        native.Layer(weights, biases, inputs, outputs, shift, tanh, low, high);
    }

    public bool Send(byte[] message, int length, int limit)
    {
        using Processor.Call? call = Charge(length);
        return native.Send(message, length, limit);
    }

    public int SendSamples(byte[] head, byte[] frames, int frameCount, int sequence, int limit)
    {
        // Each byte is copied and checksummed.
        using Processor.Call? call = Charge(2 * frames.Length);
        return native.SendSamples(head, frames, frameCount, sequence, limit);
    }

    public void Feed()
    {
        using Processor.Call? call = Charge(0);
        native.Feed();
    }

    private Processor.Call? Charge(int operations) => processor?.NativeCall(operations * processor.Costs.NativeOperationUs);
}
