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
    private readonly VirtualClock clock = new();
    private readonly SimulatedFrontEnd frontEnd;
    private readonly Ads1299Driver driver;
    private readonly int length;

    /// <param name="model">What the controller runs.</param>
    /// <param name="counts">By channel, then sample.</param>
    public Replay(Model model, int[][] counts)
    {
        length = counts[0].Length;
        frontEnd = new SimulatedFrontEnd(clock, new RecordedElectrodes(counts), counts.Length);
        driver = frontEnd.CreateDriver();
        Servos = [.. model.Shaping.Select(_ => new PulseLog())];
        var servos = new ServoBank([.. Servos], minPulseUs: 1000, maxPulseUs: 2000, travelMs: 1000);
        Controller = new Controller(model, new PolledHopSource(driver), new ManagedKernel(), servos);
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

            if (driver.State == FrontEndState.Failed)
            {
                throw new InvalidOperationException($"The simulated front end did not start: {driver.Failure.Fault}.");
            }

            if (frontEnd.ConvertedFrames >= length)
            {
                return false;
            }

            clock.AdvanceTo(driver.State == FrontEndState.Running ? frontEnd.NextFrameAtUs : driver.WakeAtUs);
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
        private readonly double voltsPerCount = SimulatedFrontEnd.VoltsPerCountOf(ChipKind.Ads1299);

        public int LiftedMask => 0;

        public void Sample(long index, int rateHz, Span<double> volts)
        {
            for (int channel = 0; channel < counts.Length; channel++)
            {
                volts[channel] = counts[channel][index] * voltsPerCount;
            }
        }
    }
}
