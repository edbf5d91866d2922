using EmgForce.Simulation.Metering;

namespace EmgForce.Benchmarks;

/// <summary>The IL instructions that the controller executes per second of signal, for the model files named.</summary>
internal sealed class Instructions : IMeasurement
{
    public string Name => "instructions";

    public void Run(string[] args)
    {
        foreach (string path in args)
        {
            var count = InstructionCount.PerSecond(File.ReadAllBytes(path));
            Console.WriteLine($"{path}: {count.Instructions:N0} IL/s, worst step {count.WorstStep:N0}, {count.Allocations} allocations");
            foreach (MethodCost cost in count.Profile.Take(30))
            {
                Console.WriteLine($"{cost.Instructions,12:N0}  {cost.Method}");
            }
        }
    }
}
