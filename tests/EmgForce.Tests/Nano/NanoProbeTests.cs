using System.Globalization;
using EmgForce.Binary;
using EmgForce.Devices.Ads1299;
using EmgForce.Models;
using EmgForce.NanoProbe;
using EmgForce.Simulation;
using EmgForce.Simulation.Chips;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Nano;

[TestClass]
public sealed class NanoProbeTests
{
    private static readonly Lazy<(byte[] Input, List<string> Lines)> Recorded = new(RecordEveryModel);

    [TestMethod]
    public void TheRealInterpreterGivesTheSameOutputsAndKeepsItsHeap()
    {
        var clr = new NanoClr();
        using var scratch = new Scratch();
        string[] output = clr.Run(
            [
                clr.ClassLibrary("nanoFramework.Runtime.Native"),
                .. ProbeInput.Write(Recorded.Value.Input, clr.ClassLibrary("mscorlib"), scratch),
                .. NanoBuild.Libraries,
                NanoBuild.Program("EmgForce.NanoProbe"),
            ],
            Probe.Sentinel);

        var isHeap = output.ToLookup(line => line.StartsWith(Probe.HeapLine, StringComparison.Ordinal));
        AssertSameLines(Recorded.Value.Lines, [.. isHeap[false]]);
        Assert.HasCount(BoardModels.Kinds.Length, isHeap[true]);
        foreach (string line in isHeap[true])
        {
            int[] free = [.. line.Split(' ').Skip(1).Select(word => int.Parse(word, CultureInfo.InvariantCulture))];
            Assert.IsGreaterThanOrEqualTo(free[0], free[1], "The heap grew.");
        }

        int numbers = isHeap[false].Sum(line => line.Split(' ').Count(word => char.IsDigit(word[^1])));
        Console.WriteLine($"{numbers} numbers agree. Free bytes: {string.Join(", ", isHeap[true])}");
    }

    [TestMethod]
    public void PlaybackOnTheDesktopRepeatsTheSimulation()
    {
        List<string> lines = [];
        Probe.Run(Recorded.Value.Input, lines.Add);
        AssertSameLines(Recorded.Value.Lines, lines);
    }

    [TestMethod]
    public void PlaybackRefusesAnotherPulseThanWasRecorded()
    {
        var recorder = new BusRecorder(null, null, null, null);
        recorder.SetPulse(1500);
        new Playback(recorder.ToArray()).SetPulse(1500);
        Assert.ThrowsExactly<InvalidOperationException>(() => new Playback(recorder.ToArray()).SetPulse(1501));
    }

    private static void AssertSameLines(List<string> expected, List<string> actual)
    {
        foreach ((int index, (string first, string second)) in expected.Zip(actual).Index())
        {
            Assert.AreEqual(first, second, $"Line {index} differs.");
        }

        Assert.HasCount(expected.Count, actual);
    }

    private static (byte[], List<string>) RecordEveryModel()
    {
        var input = new ByteWriter();
        List<string> lines = [];
        foreach (string kind in BoardModels.Kinds)
        {
            byte[] model = BoardModels.Of(kind);
            foreach (byte[] part in new[] { model, Record(model, lines) })
            {
                input.WriteInt32(part.Length);
                input.WriteBytes(part);
            }
        }

        return (input.ToArray(), lines);
    }

    private static byte[] Record(byte[] model, List<string> lines)
    {
        var signal = ModelFile.Read(model).Signal;
        var clock = new VirtualClock();
        var chips = new SimulatedFrontEnd(clock, new HarshElectrodes(signal.RateHz, signal.Channels), signal.Channels);
        var bus = new BusRecorder(clock, chips.ChipSelects().Single(), chips.DataReady, chips.Reset);
        var driver = new Ads1299Driver([bus], bus, bus, bus);
        var device = new ProbedDevice(model, driver, bus, lines.Add);
        int decisions = HarshElectrodes.Seconds * signal.RateHz / signal.HopSamples;
        bool moved = false, worked = true;

        // Ends on an idle step, which polls the bus, so that playback knows where to stop.
        while (worked || device.Controller.Decisions < decisions)
        {
            worked = device.Step();
            moved |= device.Controller.Commands.Any(command => command != 0);
            Assert.AreNotEqual(FrontEndState.Failed, driver.State);
            if (!worked)
            {
                clock.AdvanceTo(driver.State == FrontEndState.Starting ? driver.WakeAtUs : chips.NextFrameAtUs);
            }
        }

        Assert.IsTrue(moved, "Without a command, shaping and the servos would go untested.");
        Assert.IsEmpty(chips.Violations);
        return bus.ToArray();
    }
}
