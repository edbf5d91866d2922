using System.Globalization;
using EmgForce.Boards;
using EmgForce.NanoProbe;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Safety;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Nano;

[TestClass]
public sealed class NanoProbeTests
{
    private static readonly Lazy<RecordedRun[]> Brief =
        new(() => [.. Scenarios.Brief.Select(scenario => Scenarios.Synthetic(scenario.Board, scenario.Kind))]);

    [TestMethod]
    public void NanoClrRepeatsAMinuteOfARealRecording() => AssertNanoClrRepeats(new NanoClr(), Scenarios.Cuff());

    [TestMethod]
    public void NanoClrRepeatsEveryActuatorAndKindOfModel()
    {
        var clr = new NanoClr();
        Array.ForEach(Brief.Value, run => AssertNanoClrRepeats(clr, run));
    }

    [TestMethod]
    public void NanoClrRepeatsARecalibration()
    {
        var clr = new NanoClr();
        RecordedRun run = Scenarios.Recalibration();
        AssertSameLines(run.Lines, [.. OnNanoClr(clr, run).Where(line => !line.StartsWith(Probe.HeapLine, StringComparison.Ordinal))]);
    }

    [TestMethod]
    public void NanoClrRepeatsTheFindingOfATurnedCuff() => AssertNanoClrRepeats(new NanoClr(), Scenarios.TurnedCuff());

    [TestMethod]
    public void NanoClrNoticesAPlantedBit() =>
        Assert.Contains(Playback.Disagreement, OnNanoClr(new NanoClr(), Planted("devkit-servo", BusCall.WriteSerial))[^1]);

    [TestMethod]
    public void TheDesktopRepeatsEveryScenarioAndTheyUseEveryCall()
    {
        Array.ForEach(Brief.Value, run => AssertSameLines(run.Lines, OnDesktop(run)));
        Assert.IsEmpty(Enum.GetValues<BusCall>().Except([BusCall.Accelerator])
            .Except(Brief.Value.SelectMany(run => run.Bus.Calls.Keys)));
    }

    [TestMethod]
    [DataRow("devkit-servo", BusCall.Spi)]
    [DataRow("devkit-servo", BusCall.WritePin)]
    [DataRow("devkit-servo", BusCall.WriteSerial)]
    [DataRow("devkit-servo", BusCall.WriteFile)]
    [DataRow("devkit-servo", BusCall.Pulse)]
    [DataRow("raspberry-pi", BusCall.I2c)]
    public void APlantedBitIsNoticedInEveryKindOfWrite(string board, BusCall call) =>
        Assert.Contains(Playback.Disagreement, OnDesktop(Planted(board, call))[^1]);

    private static RecordedRun Planted(string board, BusCall call)
    {
        var wearer = new LiveWearer(2, new WearerSettings { ArmMoves = true });
        var run = new RecordedRun(BoardCatalog.Load(board).Setup, wearer, call);
        run.Deploy(WornBoard.ModelFor(run.Board.Setup, "mlp", armMoves: true));
        run.Arm();
        wearer.Intent = new Intent(0, 0, 0.7);
        run.AwaitMovement();
        Assert.IsNull(run.Bus.Plant, "There was no such write.");
        return run.End();
    }

    private static void AssertNanoClrRepeats(NanoClr clr, RecordedRun run)
    {
        var isHeap = OnNanoClr(clr, run).ToLookup(line => line.StartsWith(Probe.HeapLine, StringComparison.Ordinal));
        AssertSameLines(run.Lines, [.. isHeap[false]]);
        int[] held = [.. isHeap[true].Select(line => int.Parse(line[Probe.HeapLine.Length..], CultureInfo.InvariantCulture))];
        Console.WriteLine($"{run.Board.Setup.Name}: {run.Board.NowUs / 1e6:F1} s, {run.Lines.Count} decisions and "
            + $"{run.Bus.Calls.Values.Sum()} calls agree. Heap held: {string.Join(", then ", held)} bytes.");
        Assert.HasCount(2, held);
        Assert.IsLessThanOrEqualTo(held[0], held[1], "The heap grew.");
    }

    private static string[] OnNanoClr(NanoClr clr, RecordedRun run)
    {
        using var scratch = new Scratch();
        return clr.Run(
            [
                clr.ClassLibrary("nanoFramework.Runtime.Native"),
                .. ProbeInput.Write(run.Bus.Transcript.Pack(), clr, scratch),
                .. NanoBuild.Libraries,
                NanoBuild.Program("EmgForce.NanoProbe"),
            ],
            Probe.Sentinel);
    }

    private static List<string> OnDesktop(RecordedRun run)
    {
        List<string> lines = [];
        Probe.Run(ProbeInput.Split(run.Bus.Transcript.Pack()), lines.Add);
        return lines;
    }

    internal static void AssertSameLines(List<string> expected, List<string> actual)
    {
        foreach ((int index, (string first, string second)) in expected.Zip(actual).Index())
        {
            Assert.AreEqual(first, second, $"Line {index} differs.");
        }

        Assert.HasCount(expected.Count, actual, actual.LastOrDefault());
    }
}
