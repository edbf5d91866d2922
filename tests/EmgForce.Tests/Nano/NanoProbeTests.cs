using System.Globalization;
using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Models;
using EmgForce.NanoProbe;
using EmgForce.Simulation;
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
        byte[] transcript = [(byte)BusCall.Pulse, 100];
        new Playback(transcript).SetPulse(100);
        Assert.ThrowsExactly<InvalidOperationException>(() => new Playback(transcript).SetPulse(101));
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
            foreach (byte[] part in Record(BoardModels.Of(kind), lines))
            {
                input.WriteInt32(part.Length);
                input.WriteBytes(part);
            }
        }

        return (input.ToArray(), lines);
    }

    /// <summary>Returns the board file, the model file and the transcript.</summary>
    private static byte[][] Record(byte[] modelFile, List<string> lines)
    {
        Model model = ModelFile.Read(modelFile);
        BusRecorder bus = null;
        var replay = new Replay(model, new HarshElectrodes(model.Signal.RateHz, model.Signal.Channels), null, hardware => bus = new BusRecorder(hardware));
        DeviceStatus status = replay.Device.Status;
        var probed = new ProbedDevice(status, lines.Add);
        bool moved = false;
        while (status.Decisions < HarshElectrodes.Seconds * model.Signal.RateHz / model.Signal.HopSamples)
        {
            replay.Step();
            probed.AfterStep();
            moved |= status.Commands.Any(command => command != 0);
        }

        Assert.IsTrue(moved, "Without a command, shaping and the servos would go untested.");
        Assert.IsEmpty(replay.Hardware.FrontEnd.Violations);
        return [BoardFile.Write(replay.Board), modelFile, bus.ToArray()];
    }
}
