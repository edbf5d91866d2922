using EmgForce.Control.Commands;
using EmgForce.Control.Native;
using EmgForce.Control.Panel;
using EmgForce.Control.Sampling;
using EmgForce.Control.Scheduling;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;
using EmgForce.Models;

namespace EmgForce.Control;

/// <summary>
/// What a <see cref="Device"/> is built from. The constructor opens the parts that a board names; replace one, or override
/// a method, before the device is made.
/// </summary>
internal class DeviceParts
{
    public readonly BoardSetup Board;
    public readonly DeviceStatus Status = new();
    public readonly IClock Clock;
    public readonly ICollector? Collector;
    public readonly SpeedProbe? Speed;

    /// <summary>Null unless the accelerated profile runs, which takes both the runtime and a description that asks for it.</summary>
    public readonly IAccelerator? Accelerator;
    public readonly ControlPanel Panel;
    public readonly Ads1299Driver FrontEnd;
    public HopSource Source;
    public IImu? Imu;
    public ILimb Limb;

    public DeviceParts(BoardSetup board, IHardware hardware)
    {
        Board = board;
        Clock = hardware.Clock;
        Collector = hardware as ICollector;
        Speed = hardware is IHeapGauge heap ? new SpeedProbe(heap, Clock) : null;
        Accelerator = board.Profile == RuntimeProfile.Accelerated ? hardware as IAccelerator : null;
        Panel = new ControlPanel(board.Panel, board.Limb, hardware, Status, Accelerator);
        Limb = Limbs.Open(board.Limb, hardware, buffered: Accelerator != null);
        Imu = Imus.Open(board.Imu, hardware);
        FrontEnd = board.FrontEnd.Open(hardware);
        Source = Accelerator == null
            ? new PolledHopSource(FrontEnd, Status, Speed == null ? 0 : Speed.InstructionsPerSecond)
            : new NativeHopSource(Accelerator, FrontEnd, Clock, Status);
    }

    public virtual Decoder DecoderFor(Model model) => Accelerator == null
        ? new Decoder(model, Board.FrontEnd.SeparateMuscles)
        : new NativeDecoder(model, new NativeKernel(Accelerator), Board.FrontEnd.SeparateMuscles);

    public virtual CommandChain StagesFor(Decoder decoder) => CommandChain.For(decoder);
}
