using System.Text.Json;
using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Models;
using EmgForce.Simulation.Chips;
using EmgForce.Simulation.Wearer;

namespace EmgForce.Simulation.Metering;

/// <summary>One method's own instructions per second of signal, without those of its callees.</summary>
public sealed record MethodCost(string Method, double Instructions);

/// <summary>What the stock profile's controller executes, once settled, for a moving synthetic wearer.</summary>
/// <param name="Instructions">IL instructions per second of signal.</param>
/// <param name="Calls">Calls per second of signal.</param>
/// <param name="WorstStep">The most instructions in one step, bring-up and settling included.</param>
/// <param name="Allocations">All allocations since the front end began to run.</param>
/// <param name="Profile">Every method that ran once settled, dearest first.</param>
public sealed record InstructionCount(
    double Instructions, double Calls, long WorstStep, long Allocations, IReadOnlyList<MethodCost> Profile)
{
    public static InstructionCount PerSecond(byte[] model, double seconds = 4)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(seconds, 1);

        // Read here too, so that a bad file throws the exception type that the caller knows.
        ModelFile.Read(model);
        using var context = new MeteredContext(profile: true);
        return JsonSerializer.Deserialize<InstructionCount>((string)context.Invoke(Measure, model, seconds)!)!;
    }

    // Runs in the metered context, whose copy of this record is another type, so the result crosses as text.
    private static string Measure(byte[] modelFile, double seconds)
    {
        Model model = ModelFile.Read(modelFile);
        var clock = new VirtualClock();
        var wearer = new MovingWearer(model.Signal.RateHz, model.Signal.Channels);
        var chips = new SimulatedFrontEnd(clock, wearer, model.Signal.Channels);
        Ads1299Driver driver = chips.CreateDriver();
        var servos = new ServoBank([.. model.Shaping.Select(_ => new Replay.PulseLog())], 1000, 2000, 1000);
        var controller = new Controller(model, new PolledHopSource(driver), new ManagedKernel(), servos);
        long worstStep = 0;

        RunWhile(() => driver.State == FrontEndState.Starting);
        long allocations = Executed.Allocations;
        RunWhile(() => controller.State == ControllerState.Settling);

        long instructions = Executed.Instructions, calls = Executed.Calls;
        Array.Clear(Executed.ByMethod);
        double hopS = (double)model.Signal.HopSamples / model.Signal.RateHz;
        int hops = (int)Math.Ceiling(seconds / hopS), last = controller.Decisions + hops;
        RunWhile(() => controller.Decisions < last);

        double signalS = hops * hopS;
        IEnumerable<MethodCost> profile = Executed.Methods
            .Zip(Executed.ByMethod, (method, count) => new MethodCost(method, count / signalS))
            .Where(cost => cost.Instructions > 0).OrderByDescending(cost => cost.Instructions);
        return JsonSerializer.Serialize(new InstructionCount(
            (Executed.Instructions - instructions) / signalS,
            (Executed.Calls - calls) / signalS,
            worstStep,
            Executed.Allocations - allocations,
            [.. profile]));

        // Time jumps over idle polling, which on a board only fills whatever time is left.
        void RunWhile(Func<bool> condition)
        {
            while (condition())
            {
                long before = Executed.Instructions;
                bool worked = controller.Step();
                worstStep = Math.Max(worstStep, Executed.Instructions - before);
                if (driver.State == FrontEndState.Failed)
                {
                    throw new InvalidOperationException($"The simulated front end failed: {driver.Failure.Fault}.");
                }

                if (!worked)
                {
                    clock.AdvanceTo(driver.State == FrontEndState.Starting ? driver.WakeAtUs : chips.NextFrameAtUs);
                }
            }
        }
    }
}
