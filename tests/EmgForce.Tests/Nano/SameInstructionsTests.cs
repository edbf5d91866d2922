using EmgForce.Boards;
using EmgForce.Simulation.Metering;
using Mono.Cecil;

namespace EmgForce.Tests.Nano;

[TestClass]
public sealed class SameInstructionsTests
{
    public static IEnumerable<string> Kinds => BoardModels.Kinds;

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void TheRunningControllerAllocatesNothingAndIsTheSameILOnBothRuntimes(string kind)
    {
        var options = new TimedRunOptions { Seconds = 1, Recording = true, Profile = true, Costs = ProcessorCosts.Timeless };
        string board = kind switch { "loglinear" => "s3-dynamixel", "ridge" or "trees" => "s3-accelerated", _ => "devkit-servo" };
        var setup = BoardCatalog.Load(board).Setup;
        if (kind == "loglinear")
        {
            (setup.FrontEnd.Channels, setup.FrontEnd.RateHz) = (4, 500);
        }

        var count = TimedRun.Measure(setup, BoardModels.Of(kind), options);
        Assert.AreEqual(1, count.ArmedShare);
        Assert.AreEqual(0, count.Allocations);
        Assert.IsNotEmpty(count.Profile);

        Dictionary<string, string> desktop = Opcodes(MeteredContext.LibraryPaths());
        Dictionary<string, string> nano = Opcodes(NanoBuild.Libraries);
        foreach (MethodCost cost in count.Profile)
        {
            Assert.AreEqual(nano[cost.Method], desktop[cost.Method], cost.Method);
        }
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
