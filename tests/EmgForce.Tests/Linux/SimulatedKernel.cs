using System.Device.Gpio;
using System.Device.I2c;
using System.Device.Pwm;
using System.Device.Spi;
using EmgForce.Control;
using EmgForce.Devices.Buses;
using EmgForce.Linux;
using EmgForce.Simulation;
using EmgForce.Simulation.Actuators;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Chips;
using EmgForce.Simulation.Imu;

namespace EmgForce.Tests.Linux;

/// <summary>System.Device.Gpio's abstract types, wired to the simulated chips in virtual time. It opens no real device.</summary>
internal sealed class SimulatedKernel : IKernel
{
    private const int CallUs = 20;
    private readonly VirtualClock _clock = new();
    private readonly BoardSetup _board;
    private readonly Dictionary<int, PinMode> _modes = [];
    private readonly Dictionary<int, bool> _levels = [];

    public SimulatedKernel(BoardSetup board)
    {
        _board = board;
        FrontEnd = new SimulatedFrontEnd(_clock, Wearer, board.FrontEnd.Channels);
        Imu = SimulatedImu.Create(board.Imu, _clock, Wearer);
        Limb = SimulatedLimb.Create(board.Limb, _clock);
    }

    public LiveWearer Wearer { get; } = new();

    public SimulatedFrontEnd FrontEnd { get; }

    public SimulatedImu Imu { get; }

    public SimulatedLimb Limb { get; }

    public bool SpiFails { get; set; }

    public Action AfterNap { get; set; }

    public int BusyPin { get; init; } = Pin.None;

    /// <summary>Which pin each PWM channel comes out on.</summary>
    public int[] PwmPins { get; init; } = [];

    // Reading the clock takes time too, or a loop that waits on it would never end.
    public long NowUs()
    {
        _clock.Advance(2);
        return _clock.NowUs();
    }

    public void Nap()
    {
        _clock.Advance(1100);
        AfterNap?.Invoke();
    }

    public GpioDriver OpenGpio(int chip) => new Gpio(this);

    public SpiDevice OpenSpi(SpiConnectionSettings settings) => new Spi(this, settings);

    public I2cDevice OpenI2c(I2cConnectionSettings settings) =>
        new I2c(Imu.OpenI2c(settings.DeviceAddress) ?? Limb.OpenI2c(settings.DeviceAddress), settings);

    public PwmChannel OpenPwm(int chip, int channel, int frequencyHz) =>
        new Pwm(Limb.OpenPwm(PwmPins[channel], frequencyHz)) { Frequency = frequencyHz };

    public Stream OpenSerial(string device, int baud) =>
        device == "/dev/serial0" ? Stream.Null : throw new IOException("No such file");

    private bool IsLow(int pin) => _levels.TryGetValue(pin, out bool high) && !high;

    private sealed class Gpio(SimulatedKernel kernel) : GpioDriver
    {
        protected override int PinCount => 28;

        protected override void OpenPin(int pinNumber)
        {
            if (pinNumber == kernel.BusyPin)
            {
                throw new IOException("Device or resource busy");
            }
        }

        protected override void ClosePin(int pinNumber) => kernel._modes.Remove(pinNumber);

        protected override void SetPinMode(int pinNumber, PinMode mode) => kernel._modes[pinNumber] = mode;

        protected override PinMode GetPinMode(int pinNumber) => kernel._modes.GetValueOrDefault(pinNumber);

        protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

        // The stop switch is closed to ground. The button is open, so only a pull-up keeps it from reading as pressed.
        protected override PinValue Read(int pinNumber)
        {
            kernel._clock.Advance(CallUs);
            return pinNumber == kernel._board.FrontEnd.DataReadyPin
                ? kernel.FrontEnd.DataReady.IsHigh()
                : pinNumber != kernel._board.Panel.StopPin && GetPinMode(pinNumber) == PinMode.InputPullUp;
        }

        protected override void Write(int pinNumber, PinValue value)
        {
            Assert.AreEqual(PinMode.Output, GetPinMode(pinNumber));
            kernel._clock.Advance(CallUs);
            kernel._levels[pinNumber] = (bool)value;
            if (pinNumber == kernel._board.FrontEnd.ResetPin)
            {
                kernel.FrontEnd.Reset.Write((bool)value);
            }
        }

        protected override WaitForEventResult WaitForEvent(
            int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
            throw new NotSupportedException();

        protected override void AddCallbackForPinValueChangedEvent(
            int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
            throw new NotSupportedException();

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
            throw new NotSupportedException();
    }

    private sealed class Spi(SimulatedKernel kernel, SpiConnectionSettings settings) : SpiDevice
    {
        public override SpiConnectionSettings ConnectionSettings => settings;

        public override void Read(Span<byte> buffer) => throw new NotSupportedException();

        public override void Write(ReadOnlySpan<byte> buffer) => throw new NotSupportedException();

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            if (kernel.SpiFails)
            {
                throw new IOException("Input/output error");
            }

            Assert.AreEqual(SpiMode.Mode1, settings.Mode);
            Assert.IsLessThanOrEqualTo(4_000_000, settings.ClockFrequency);
            byte[] received = new byte[readBuffer.Length];
            int[] selected = Array.FindAll(kernel._board.FrontEnd.SelectPins, kernel.IsLow);
            if (selected.Length > 0)
            {
                int chip = Array.IndexOf(kernel._board.FrontEnd.SelectPins, selected.Single());
                kernel.FrontEnd.ChipSelects()[chip].Transfer(writeBuffer.ToArray(), received, 0, writeBuffer.Length);
            }

            received.CopyTo(readBuffer);
        }
    }

    private sealed class I2c(II2cDevice chip, I2cConnectionSettings settings) : I2cDevice
    {
        public override I2cConnectionSettings ConnectionSettings => settings;

        public override void Read(Span<byte> buffer) => throw new NotSupportedException();

        public override void Write(ReadOnlySpan<byte> buffer) => Transfer(buffer, []);

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            // As Linux's own does.
            ArgumentOutOfRangeException.ThrowIfZero(readBuffer.Length);
            Transfer(writeBuffer, readBuffer);
        }

        private void Transfer(ReadOnlySpan<byte> write, Span<byte> read)
        {
            byte[] received = new byte[read.Length];
            if (!chip.Transfer(write.ToArray(), write.Length, received, received.Length))
            {
                throw new IOException("Remote I/O error");
            }

            received.CopyTo(read);
        }
    }

    private sealed class Pwm(IPwmOutput pin) : PwmChannel
    {
        private bool _started;

        public override int Frequency { get; set; }

        public override double DutyCycle
        {
            get;
            set => pin.SetPulse(_started ? (int)Math.Round((field = value) * 1e6 / Frequency) : 0);
        }

        public override void Start() => _started = true;

        public override void Stop() => pin.SetPulse(0);
    }
}
