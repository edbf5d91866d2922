using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;
using EmgForce.Models;
using EmgForce.Simulation.Chips;
using EmgForce.Simulation.Imu;

namespace EmgForce.Simulation;

/// <summary>The least board that runs a model: its chips and a servo per DoF, with no link, storage or panel.</summary>
internal sealed class ReplayHardware : IHardware, IMotion
{
    private const int ChannelsPerChip = 8;

    private readonly SimulatedImu _imu;
    private readonly MotionAt? _motion;
    private readonly int[] _reading = new int[9];

    public ReplayHardware(BoardSetup board, IElectrodes electrodes, MotionAt? motion)
    {
        FrontEnd = new SimulatedFrontEnd(Time, electrodes, board.FrontEnd.Channels);
        Servos = [.. board.Limb.Dofs.Select(_ => new Pulse())];
        _motion = motion;
        _imu = SimulatedImu.Create(board.Imu, Time, this);
        _imu.Fault = motion is null ? ImuFault.Unplugged : ImuFault.None;
    }

    public VirtualClock Time { get; } = new();

    public SimulatedFrontEnd FrontEnd { get; }

    public Pulse[] Servos { get; }

    public IClock Clock => Time;

    public IStorage Storage => throw new NotSupportedException();

    public IChecksum Checksum { get; } = new ManagedChecksum();

    /// <summary>Each kind of pin is numbered from 0.</summary>
    public static BoardSetup BoardFor(Model model) => new()
    {
        FrontEnd = new FrontEndSetup
        {
            SelectPins = model.Signal.Channels > ChannelsPerChip ? [0, 1] : [0],
            DataReadyPin = 0,
            ResetPin = 0,
            Channels = model.Signal.Channels,
            RateHz = model.Signal.RateHz,
        },
        Imu = model.Inputs.ImuInputs switch
        {
            0 => new ImuSetup(),
            6 => new ImuSetup { Kind = ImuKind.Mpu6886, I2c = new I2cBus(), Select = 0x68 },
            _ => new ImuSetup { Kind = ImuKind.Lsm9Ds1, I2c = new I2cBus(), Select = 0x6B, MagnetometerSelect = 0x1E },
        },
        Limb = new LimbSetup
        {
            Kind = ActuatorKind.Servo,
            Dofs = [.. model.Shaping.Select((_, dof) => new DofSetup
            {
                TravelMs = 1000,
                Joints = [new JointSetup { Output = dof, Min = 1000, Neutral = 1500, Max = 2000 }],
            })],
        },
    };

    public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode) => FrontEnd.ChipSelects()[selectPin];

    public IInputPin OpenInput(int pin, bool pullUp) => FrontEnd.DataReady;

    public IOutputPin OpenOutput(int pin, bool high) => FrontEnd.Reset;

    public IPwmOutput OpenPwm(int pin, int frequencyHz) => Servos[pin];

    public II2cDevice OpenI2c(I2cBus bus, int address) => _imu.OpenI2c(address)!;

    public ISerialLine OpenSerial(Uart uart) => throw new NotSupportedException();

    public IAnalogInput OpenAnalog(int pin) => throw new NotSupportedException();

    void IMotion.Read(Span<double> nine)
    {
        _motion?.Invoke((int)Math.Max(0, FrontEnd.ConvertedFrames - 1), _reading);
        for (int axis = 0; axis < nine.Length; axis++)
        {
            nine[axis] = _reading[axis] / (axis is >= 3 and < 6 ? 10.0 : 1000.0);
        }
    }

    internal sealed class Pulse : IPwmOutput
    {
        public int WidthUs { get; private set; }

        public void SetPulse(int widthUs) => WidthUs = widthUs;
    }
}
