using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Models;
using EmgForce.Simulation.Chips;

namespace EmgForce.Simulation;

/// <summary>One pass of the controller, on the scale of <see cref="Effort"/>.</summary>
public sealed record Decision(int LastSample, ControllerState State, int[] Estimates, int[] Commands)
{
    public string StateName => State == ControllerState.Active ? "active" : "settling";
}

/// <summary>Plays counts through the simulated chips, the driver and the controller, on a processor that is never late.</summary>
public sealed class Replay
{
    private readonly VirtualClock _clock = new();
    private readonly SimulatedFrontEnd _frontEnd;
    private readonly Ads1299Driver _driver;
    private readonly int _length;

    /// <param name="model">What the controller runs.</param>
    /// <param name="counts">By channel, then sample.</param>
    public Replay(Model model, int[][] counts)
    {
        _length = counts[0].Length;
        _frontEnd = new SimulatedFrontEnd(_clock, new RecordedElectrodes(counts), counts.Length);
        _driver = _frontEnd.CreateDriver();
        Servos = [.. model.Shaping.Select(_ => new PulseLog())];
        var servos = new ServoBank([.. Servos], minPulseUs: 1000, maxPulseUs: 2000, travelMs: 1000);
        Controller = new Controller(model, new PolledHopSource(_driver), new ManagedKernel(), servos);
    }

    public Controller Controller { get; }

    internal PulseLog[] Servos { get; }

    public static IReadOnlyList<Decision> Run(Model model, int[][] counts)
    {
        var replay = new Replay(model, counts);
        Controller controller = replay.Controller;
        var decisions = new List<Decision>();
        while (replay.NextDecision())
        {
            decisions.Add(new Decision(controller.LastSample, controller.State, [.. controller.Estimates], [.. controller.Commands]));
        }

        return decisions;
    }

    /// <summary>Runs until the controller has decided again. False when the signal ends first.</summary>
    public bool NextDecision()
    {
        int before = Controller.Decisions;
        while (Controller.Decisions == before)
        {
            if (Controller.Step())
            {
                continue;
            }

            if (_driver.State == FrontEndState.Failed)
            {
                throw new InvalidOperationException($"The simulated front end did not start: {_driver.Failure.Fault}.");
            }

            if (_frontEnd.ConvertedFrames >= _length)
            {
                return false;
            }

            _clock.AdvanceTo(_driver.State == FrontEndState.Running ? _frontEnd.NextFrameAtUs : _driver.WakeAtUs);
        }

        return true;
    }

    internal sealed class PulseLog : IPwmOutput
    {
        public int WidthUs { get; private set; }

        public void SetPulse(int widthUs) => WidthUs = widthUs;
    }

    private sealed class RecordedElectrodes(int[][] counts) : IElectrodes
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
