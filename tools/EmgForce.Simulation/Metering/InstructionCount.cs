using System.Text.Json;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Models;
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
        var replay = new Replay(model, new MovingWearer(model.Signal.RateHz, model.Signal.Channels));
        DeviceStatus status = replay.Device.Status;
        long worstStep = 0;

        long allocations = Executed.Allocations;
        RunWhile(() => status.State == DeviceState.SelfTest);

        long instructions = Executed.Instructions, calls = Executed.Calls;
        Array.Clear(Executed.ByMethod);
        double hopS = (double)model.Signal.HopSamples / model.Signal.RateHz;
        int hops = (int)Math.Ceiling(seconds / hopS), last = status.Decisions + hops;
        RunWhile(() => status.Decisions < last);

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

        void RunWhile(Func<bool> condition)
        {
            while (condition())
            {
                long before = Executed.Instructions;
                replay.Step();
                worstStep = Math.Max(worstStep, Executed.Instructions - before);
            }
        }
    }
}
