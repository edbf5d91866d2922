using EmgForce.Simulation.Metering;
using Mono.Cecil;

namespace EmgForce.Tests.Nano;

[TestClass]
public sealed class InstructionCountTests
{
    public static IEnumerable<string> Kinds => BoardModels.Kinds;

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void TheRunningControllerAllocatesNothingAndIsTheSameILOnBothRuntimes(string kind)
    {
        InstructionCount count = InstructionCount.PerSecond(BoardModels.Of(kind));
        Console.WriteLine($"{count.Instructions:F0} IL/s, {count.Calls:F0} calls/s, worst step {count.WorstStep}");
        Assert.AreEqual(0, count.Allocations);
        Assert.IsNotEmpty(count.Profile);
        Assert.AreEqual(count.Instructions, count.Profile.Sum(cost => cost.Instructions), 0.01);

        Dictionary<string, string> desktop = Opcodes(MeteredContext.LibraryPaths());
        Dictionary<string, string> nano = Opcodes(NanoBuild.Libraries);
        foreach (MethodCost cost in count.Profile)
        {
            Console.WriteLine($"{cost.Instructions,9:F0} {cost.Method}");
            Assert.AreEqual(nano[cost.Method], desktop[cost.Method], cost.Method);
        }
    }

    [TestMethod]
    public void ACountIsRepeatable()
    {
        byte[] model = BoardModels.Of("mlp");
        double first = InstructionCount.PerSecond(model, 1).Instructions;
        Assert.AreEqual(first, InstructionCount.PerSecond(model, 1).Instructions);
    }

    private static Dictionary<string, string> Opcodes(IEnumerable<string> paths)
    {
        Dictionary<string, string> opcodes = [];
        foreach (string path in paths)
        {
            using var module = ModuleDefinition.ReadModule(path);
            foreach (MethodDefinition method in module.GetTypes().SelectMany(t => t.Methods).Where(m => m.HasBody))
            {
                opcodes[method.FullName] = string.Join(' ', method.Body.Instructions.Select(step => step.OpCode));
            }
        }

        return opcodes;
    }
}
