using EmgForce.Control;
using EmgForce.Models;

namespace EmgForce.Tests.Control;

[TestClass]
public class ShaperTests
{
    [TestMethod]
    public void AMotionStartsAtTheUpperLevelAndLastsToTheLower() => CollectionAssert.AreEqual(
        new[] { 0, 400, 200, 0, 0, -400, 0 },
        Shape(new DofShaping(600, 400, 512, 4096), 599, 600, 500, 400, 500, -600, 500));

    [TestMethod]
    public void CommandsAreRateLimitedAndSaturate() => CollectionAssert.AreEqual(
        new[] { 1500, 3000, 4096, 4096, 2596, 1096, 0 },
        Shape(new DofShaping(600, 400, ushort.MaxValue, 1500), 8192, 8192, 8192, 8192, 0, 0, 0));

    private static int[] Shape(DofShaping shaping, params int[] estimates)
    {
        var shaper = new Shaper([shaping]);
        int[] commands = [0];
        return [.. estimates.Select(estimate =>
        {
            shaper.Update([estimate], commands);
            return commands[0];
        })];
    }
}
