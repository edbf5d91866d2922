using System.Device.Adc;
using System.Device.Gpio;
using System.Device.I2c;
using System.Device.Pwm;
using System.Device.Spi;
using System.IO.Ports;
using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Control.Scheduling;
using EmgForce.Devices.Buses;
using nanoFramework.Hardware.Esp32;

namespace EmgForce.Esp32;

/// <summary>Routes each peripheral to its pins, and then opens it. docs/developing/firmware.md gives the reasons.</summary>
internal class Esp32Hardware : IHardware, IHeapGauge
{
    /// <summary>How far apart the pin functions of two buses, UARTs or PWM outputs are numbered.</summary>
    private const int FunctionStride = DeviceFunction.PWM2 - DeviceFunction.PWM1;
    private const int ReceiveBytes = 1024;

    private readonly GpioController _gpio = new();
    private int _pwmOutputs;

    // Stored for the same reason as the clock's reading.
    private int _freeBytes;

    public IClock Clock { get; } = new MicrosecondClock();

    public IStorage Storage { get; } = new FlashStorage();

    public IChecksum Checksum { get; } = new NativeChecksum();

    /// <summary>Called once, when the device has opened everything and before its first step.</summary>
    public virtual void Attach(Device device)
    {
    }

    public void Collect() => nanoFramework.Runtime.Native.GC.Run(compactHeap: false);

    public int FreeBytes()
    {
        _freeBytes = (int)nanoFramework.Runtime.Native.GC.Run(compactHeap: false);
        return _freeBytes;
    }

    public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode)
    {
        Route(bus.MosiPin, DeviceFunction.SPI1_MOSI, bus.Number);
        Route(bus.MisoPin, DeviceFunction.SPI1_MISO, bus.Number);
        Route(bus.ClockPin, DeviceFunction.SPI1_CLOCK, bus.Number);
        var settings = new SpiConnectionSettings(bus.Number, selectPin) { ClockFrequency = clockHz, Mode = (SpiMode)mode };
        return new SpiChip(new SpiDevice(settings));
    }

    public II2cDevice OpenI2c(I2cBus bus, int address)
    {
        Route(bus.DataPin, DeviceFunction.I2C1_DATA, bus.Number);
        Route(bus.ClockPin, DeviceFunction.I2C1_CLOCK, bus.Number);
        return new I2cChip(new I2cDevice(new I2cConnectionSettings(bus.Number, address, I2cBusSpeed.FastMode)));
    }

    public ISerialLine OpenSerial(Uart uart)
    {
        Route(uart.TxPin, DeviceFunction.COM1_TX, uart.Number);
        Route(uart.RxPin, DeviceFunction.COM1_RX, uart.Number);
        var port = new SerialPort("COM" + uart.Number, uart.Baud) { ReadBufferSize = ReceiveBytes };
        if (uart.DirectionPin != Pin.None)
        {
            Route(uart.DirectionPin, DeviceFunction.COM1_RTS, uart.Number);
            port.Mode = SerialMode.RS485;
        }

        // Out of reach, or each burst of bytes would post an event and wake a second thread, even with no handler.
        port.ReceivedBytesThreshold = ReceiveBytes + 1;
        port.Open();
        return new SerialLine(port);
    }

    public IInputPin OpenInput(int pin, bool pullUp)
    {
        _gpio.OpenPin(pin, pullUp ? PinMode.InputPullUp : PinMode.Input);
        return new InputPin(_gpio, pin);
    }

    public IOutputPin OpenOutput(int pin, bool high)
    {
        IOutputPin output = Drive(_gpio.OpenPin(pin, PinMode.Output));
        output.Write(high);
        return output;
    }

    // Neighbouring outputs share a timer, which is sound because all of a limb's outputs have one frequency.
    public IPwmOutput OpenPwm(int pin, int frequencyHz)
    {
        Route(pin, DeviceFunction.PWM1, ++_pwmOutputs);
        var channel = PwmChannel.CreateFromPin(pin, frequencyHz, 0);
        channel.Start();
        return new PwmOutput(channel, 1_000_000 / frequencyHz);
    }

    public IAnalogInput OpenAnalog(int pin) => new AnalogInput(new AdcController(), pin);

    protected virtual IOutputPin Drive(GpioPin pin) => new OutputPin(pin);

    private static void Route(int pin, DeviceFunction ofFirst, int number) =>
        Configuration.SetPinFunction(pin, ofFirst + ((number - 1) * FunctionStride));
}
