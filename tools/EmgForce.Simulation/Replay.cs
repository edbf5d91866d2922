using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Models;
using EmgForce.Simulation.Chips;

namespace EmgForce.Simulation;

/// <summary>One pass of the controller, on the scale of <see cref="Effort"/>.</summary>
/// <param name="Cuff">What the controller had found out about the cuff, as the status carries it.</param>
internal sealed record Decision(
    int LastSample, DeviceState State, int[] Estimates, int[] Commands, HoldReason Hold = HoldReason.None, int Cuff = 0);

/// <summary>Writes the IMU's reading, in its driver's units, as of a sample of the EMG.</summary>
internal delegate void MotionAt(int sample, int[] reading);

/// <summary>Plays a signal through the simulated chips, the drivers and the device, on a processor that is never late.</summary>
internal sealed class Replay
{
    private readonly ReplayHardware _hardware;

    /// <param name="model">What the device runs, on a board made to fit it.</param>
    /// <param name="electrodes">The signal.</param>
    /// <param name="motion">Without it, any IMU is unplugged.</param>
    /// <param name="interpose">May stand between the device and its hardware.</param>
    internal Replay(Model model, IElectrodes electrodes, MotionAt? motion = null, Func<IHardware, IHardware>? interpose = null)
    {
        Board = ReplayHardware.BoardFor(model);
        _hardware = new ReplayHardware(Board, electrodes, motion);
        Device = new Device(new DeviceParts(Board, interpose?.Invoke(_hardware) ?? _hardware));
        Device.Controller.ArmsWithoutRest = true;
        Device.Install(model, [.. Enumerable.Range(0, model.Shaping.Length)]);
    }

    internal BoardSetup Board { get; }

    internal Device Device { get; }

    internal ReplayHardware Hardware => _hardware;

    /// <param name="model">What the device runs.</param>
    /// <param name="counts">By channel, then sample.</param>
    /// <param name="motion">What the IMU feels, if the model uses one.</param>
    public static IReadOnlyList<Decision> Run(Model model, int[][] counts, MotionAt? motion = null)
    {
        var replay = new Replay(model, new RecordedElectrodes(counts), motion);
        DeviceStatus status = replay.Device.Status;
        var decisions = new List<Decision>();
        while (decisions.Count < counts[0].Length / model.Signal.HopSamples)
        {
            replay.NextDecision();
            int dofs = model.Shaping.Length;
            decisions.Add(new Decision(
                status.LastSample, status.State, status.Estimates[..dofs], status.Commands[..dofs], status.Hold, status.Cuff?.Report ?? 0));
        }

        return decisions;
    }

    internal void NextDecision()
    {
        for (int before = Device.Status.Decisions; Device.Status.Decisions == before;)
        {
            Step();
        }
    }

    /// <summary>Time jumps over idle polling, which on a board only fills whatever time is left.</summary>
    internal bool Step()
    {
        if (Device.Step())
        {
            return true;
        }

        if (Device.FrontEnd.State == FrontEndState.Failed)
        {
            throw new InvalidOperationException($"The simulated front end did not start: {Device.FrontEnd.Failure.Fault}.");
        }

        _hardware.Time.AdvanceTo(Math.Min(Device.WakeAtUs, _hardware.FrontEnd.NextFrameAtUs));
        return false;
    }

    internal sealed class RecordedElectrodes(int[][] counts) : IElectrodes
    {
        private readonly double _voltsPerCount = SimulatedFrontEnd.VoltsPerCountOf(ChipKind.Ads1299);

        public int LiftedMask => 0;

        public void Sample(long index, int rateHz, Span<double> volts)
        {
            for (int channel = 0; channel < counts.Length; channel++)
            {
                volts[channel] = counts[channel][index] * _voltsPerCount;
            }
        }
    }
}
