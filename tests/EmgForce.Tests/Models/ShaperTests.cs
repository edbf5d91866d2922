using EmgForce.Models;

namespace EmgForce.Tests.Models;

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

    [TestMethod]
    [DataRow(599, -599, true)]
    [DataRow(600, 0, false)]
    [DataRow(0, -600, false)]
    public void RestIsWhenNoMotionCouldStartInEitherDirection(int first, int second, bool isRest)
    {
        var dof = new DofShaping(600, 400, 256, 4096);
        Assert.AreEqual(isRest, new Shaper([dof, dof], 0).IsRest([first, second]));
    }

    [TestMethod]
    public void GatesHoldBackWhatTheEstimatesAloneWouldMove()
    {
        var dof = new DofShaping(600, 400, 256, 4096, confidence: 2000);
        var shaper = new Shaper([dof, dof], restLevel: 3000);
        int[] commands = [0, 0];
        (int, int) After(int awake, int first, int second)
        {
            shaper.Update([1400, -1400, awake, first, second], commands);
            return (commands[0], commands[1]);
        }

        Assert.AreEqual((0, 0), After(2999, 4000, -4000));
        Assert.AreEqual((1000, 0), After(3000, 2000, 4000));
        Assert.AreEqual((1000, -1000), After(3000, 1500, -2000));
        Assert.AreEqual((0, -1000), After(2250, 1499, -2000));
        Assert.AreEqual((0, 0), After(2249, 4000, -4000));
    }

    [TestMethod]
    public void AfterAStopAPositionResumesWithoutARampAndRestCommandsNothing()
    {
        var dof = new DofShaping(600, 400, 256, 500);
        var shaper = new Shaper([dof, dof], 0) { PositionMask = 0b10 };
        int[] commands = [3000, 3000];
        (int, int) After(int estimate)
        {
            shaper.Update([estimate, estimate], commands);
            return (commands[0], commands[1]);
        }

        shaper.Stop(commands);
        Assert.AreEqual((0, 0), After(0));
        Assert.AreEqual((500, 3000), After(3400));
        Assert.AreEqual((0, 2500), After(0));
        Assert.AreEqual((-500, 2000), After(-3400));
    }

    private static int[] Shape(DofShaping shaping, params int[] estimates)
    {
        var shaper = new Shaper([shaping], 0);
        int[] commands = [0];
        return [.. estimates.Select(estimate =>
        {
            shaper.Update([estimate], commands);
            return commands[0];
        })];
    }
}
