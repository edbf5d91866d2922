using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Models;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Control;

[TestClass]
public class PipelineTests
{
    private static TrainedModel Trained => Samples.Trained("ridge").Model;

    [TestMethod]
    public void RefusesWhatIsNoModelAndSamplesOfTheWrongWidth()
    {
        Assert.ThrowsExactly<BadDataException>(() => new Pipeline(new byte[100]));
        Pipeline pipeline = Load();
        Assert.ThrowsExactly<ArgumentException>(() => pipeline.Push(new int[pipeline.Channels + 1], null));
        Assert.ThrowsExactly<ArgumentException>(() => pipeline.Push(new int[pipeline.Channels], new int[6]));
    }

    [TestMethod]
    public void AMotionEndsAndStaysEndedWhenEveryChannelRails()
    {
        Pipeline pipeline = Load();
        int[][] counts = Trained.Convert(Samples.Test.First(20), Samples.Ignore).Counts;
        for (int n = 0; pipeline.Commands.All(command => Math.Abs(command) < Effort.Full / 4); n++)
        {
            pipeline.Push([.. counts.Select(channel => channel[n])], null);
        }

        int[] railed = [.. counts.Select(_ => int.MaxValue)];
        for (int n = 0; n < 2 * pipeline.RateHz; n++)
        {
            pipeline.Push(railed, null);
            Assert.IsTrue(n < pipeline.RateHz / 10 || pipeline.Commands.All(command => command == 0), $"It moved at sample {n}.");
        }
    }

    [TestMethod]
    public void AllocatesNothing() => Assert.AreEqual(0, Allocation.BytesOf(() =>
    {
        Pipeline pipeline = Load();
        int[] counts = new int[pipeline.Channels], imu = new int[9];
        void RunASecond()
        {
            for (int n = 0; n < pipeline.RateHz; n++)
            {
                pipeline.Push(counts, imu);
            }
        }

        RunASecond();
        return RunASecond;
    }));

    private static Pipeline Load() => new(ModelFile.Write(Trained.Model));
}
