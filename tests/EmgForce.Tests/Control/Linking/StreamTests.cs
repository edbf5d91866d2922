using EmgForce.Client;
using EmgForce.Control.Safety;
using EmgForce.Link;

namespace EmgForce.Tests.Control.Linking;

[TestClass]
public sealed class StreamTests
{
    [TestMethod]
    [DataRow(8, 250, 115_200)]
    [DataRow(3, 500, 115_200)]
    [DataRow(11, 500, 460_800)]
    [DataRow(16, 2000, 3_000_000)]
    public void EverySampleArrivesAndNoWriteBlocks(int channels, int rateHz, int baud)
    {
        LinkRig rig = LinkRig.Stopped(LinkModels.Board(channels, rateHz, baud, imuInputs: 6));
        rig.Ask(MessageType.Subscribe, 3, 2);
        rig.Run(2);
        List<Telemetry> telemetry = rig.Telemetry();
        SampleBlock[] blocks = [.. telemetry.OfType<SampleBlock>()];
        Assert.AreEqual(2 * rateHz, blocks.Sum(block => block.Length), 0.15 * rateHz);
        foreach (SampleBlock block in blocks)
        {
            Assert.AreEqual((0, false, rateHz, channels), (block.Missing, block.Restarted, block.RateHz, block.Counts.Length));
            Assert.IsFalse(block.Bridged.Any(bridged => bridged));
            for (int channel = 0; channel < channels; channel++)
            {
                int[] expected =
                    [.. Enumerable.Range(0, block.Length).Select(n => LinkHardware.CountAt(block.FirstSample + n, channel))];
                CollectionAssert.AreEqual(expected, block.Counts[channel]);
            }
        }

        ImuReading[] readings = [.. blocks.Select(block => block.Imu).OfType<ImuReading>()];
        Assert.AreEqual(40, readings.Length, 3);
        Assert.AreEqual(-250, readings[^1].Values[3], 2);
        Assert.Contains(block => block.FirstSample + block.Length - 1 == readings[5].Sample, blocks);
        Assert.AreEqual(20, telemetry.OfType<BoardStatus>().Count(), 2);
        Assert.AreEqual((0, 0), (rig.Hardware.Uart.BlockedWrites, rig.Info().Counters.DroppedMessages));

        rig.Hardware.LiftedMask = 1 << (channels - 1);
        rig.Run(0.3);
        Assert.AreEqual(1 << (channels - 1), rig.Telemetry().OfType<SampleBlock>().Last().LeadOff[^1]);
    }

    [TestMethod]
    public void ASlowWireDropsAndCountsTelemetryButNotRepliesOrControl()
    {
        LinkRig rig = LinkRig.Armed(LinkModels.Board(baud: 38_400));
        rig.Ask(MessageType.Subscribe, 1, 1);
        rig.Run(2);
        BoardInfo info = rig.Info();
        Assert.IsGreaterThan(10, info.Counters.DroppedMessages);
        Assert.AreEqual(
            (DeviceState.Active, 0, 0), (info.Status.State, info.Counters.LostFrames, rig.Hardware.Uart.BlockedWrites));
        Assert.Contains(block => block.Missing > 0, rig.Telemetry().OfType<SampleBlock>());
    }

    [TestMethod]
    public void AStreamLapsesWhenTheClientGoes()
    {
        LinkRig rig = LinkRig.Stopped();
        rig.Ask(MessageType.Subscribe, 3, 1);
        rig.Run(3.2);
        Assert.IsGreaterThan(100, rig.Heard.Count);
        rig.Heard.Clear();
        rig.Run(1);
        Assert.IsEmpty(rig.Heard);
    }

    [TestMethod]
    public void StatusKeepsComingWithoutAFrontEnd()
    {
        var rig = new LinkRig(LinkModels.Board());
        rig.Hardware.DataReadyStuck = true;
        rig.Ask(MessageType.Subscribe, 0, 1);
        rig.Run(2);
        Assert.IsGreaterThan(5, rig.Telemetry().Count);
        Assert.AreEqual(0, rig.Device.Status.Decisions);
        Assert.AreEqual(DeviceState.Fault, rig.Telemetry().OfType<BoardStatus>().Last().State);
    }
}
