using System.Reflection;
using EmgForce.DeviceTests;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Nano;

/// <summary>The sources in tests/EmgForce.DeviceTests are also part of this assembly, where MSTest runs them.</summary>
[TestClass]
public sealed class DeviceTestsOnNanoClr
{
    [TestMethod]
    public void EveryDeviceTestPassesAgainstTheTrueFrameworkAndTheCanaryFails()
    {
        var clr = new NanoClr();
        using var scratch = new Scratch();
        string[] references = [clr.ClassLibrary("nanoFramework.TestFramework"), .. NanoBuild.Libraries];
        string folder = Path.Combine(Needs.RepositoryRoot, "tests", "EmgForce.DeviceTests"), program = scratch["NFUnitTest.exe"];
        clr.Compile(program, [.. Directory.GetFiles(folder, "*.cs"), Path.Combine(folder, "Runner", "Runner.cs")], references);
        string[] output = clr.Run([.. references, program], "TESTS-DONE");
        Console.WriteLine(string.Join('\n', output));

        string[] expected =
        [
            .. from type in typeof(ProtocolTests).Assembly.GetTypes()
               where type.Namespace == typeof(ProtocolTests).Namespace
               from method in type.GetMethods()
               where method.GetCustomAttribute<TestMethodAttribute>() is not null
               select $"passed {type.Name}.{method.Name}",
        ];
        Assert.IsNotEmpty(expected);
        CollectionAssert.AreEquivalent(expected, output.Where(line => line.StartsWith("passed", StringComparison.Ordinal)).ToArray());
        Assert.ContainsSingle(line => line.StartsWith("failed Canary.", StringComparison.Ordinal), output);
    }
}
