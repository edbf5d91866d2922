using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.NanoProbe;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Esp32;
using EmgForce.Tests.Safety;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Nano;

/// <summary>The real interpreter with the binding and the C core linked in. See docs/developing/testing.md.</summary>
[TestClass]
public sealed class AcceleratedNanoClrTests : IDisposable
{
    private const string Board = "s3-accelerated";

    private static readonly Lazy<byte[]> Interop = new(() =>
    {
        using Lock.Scope turn = FirmwareBuild.Turn.EnterScope();
        return File.ReadAllBytes(Path.Combine(FirmwareBuild.Run("EmgForce.Accelerator"), "EmgForce.Accelerator.dll"));
    });

    private readonly Scratch _files = new();

    public static IEnumerable<string> Kinds => Trainer.Kinds;

    public void Dispose() => _files.Dispose();

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void TheNativeCodeGivesTheManagedBytes(string kind)
    {
        NanoClr clr = Host();
        RecordedRun run = Start(kind);
        run.Stream();
        run.Arm();
        run.Board.Grasp(0.7);
        run.AwaitMovement();
        run.Board.Inject("electrode-off:3@0+0.1");
        run.Board.Inject("loop-overrun@0.2+0.1");
        run.Board.Inject("drdy-high@0.4+0.002");
        run.Run(0.6);
        Assert.Contains(message => message is SampleBlock, run.Client.Telemetry, "No samples came.");
        Assert.IsGreaterThan(0, run.Board.Device.Status.LostFrames, "No frame was bridged.");

        NanoProbeTests.AssertSameLines(run.Lines, [.. Replay(clr, run)]);
        Console.WriteLine($"{kind}: {run.Lines.Count} decisions, {((AcceleratorRecorder)run.Bus).Layers} layers and "
            + $"{run.Bus.Calls.Values.Sum()} entries agree.");
    }

    [TestMethod]
    public void APlantedBitIsNoticed()
    {
        NanoClr clr = Host();
        RecordedRun run = Start("ridge");
        run.Bus.Plant = BusCall.Accelerator;
        run.Run(1);
        Assert.Contains(Playback.Disagreement, Replay(clr, run)[^1]);
    }

    [TestMethod]
    public void EveryArrayThatIsShortOrNullThrows()
    {
        const int Calls = 7, Arrays = 18;
        string[] lines = Run(Host(), "Misuse", []);
        void AssertAll(string kind, int count, string outcome) => Assert.AreEqual(
            count,
            lines.Count(line => line.Split(' ') is var words && words[0] == kind && words[^1] == outcome),
            string.Join('\n', lines));

        AssertAll("sound", Calls, "returned");
        AssertAll("short", Arrays, nameof(ArgumentException));
        AssertAll("null", Arrays, nameof(NullReferenceException));
        AssertAll("turn", 1, nameof(ArgumentException));
        AssertAll("turn", 2, nameof(InvalidOperationException));
    }

    private static NanoClr Host() => new("NANOCLR_ACCELERATED", "a nanoCLR host program with the accelerator linked in");

    private static RecordedRun Start(string kind)
    {
        SimulatedBoard board = WornBoard.Start(BoardCatalog.Load(Board).Setup, kind);
        return new RecordedRun(board, parts => new AcceleratorRecorder(parts));
    }

    private string[] Replay(NanoClr clr, RecordedRun run) =>
        Run(clr, nameof(Probe), ProbeInput.Write(run.End().Bus.Transcript.Pack(), clr, _files));

    private string[] Run(NanoClr clr, string mainClass, string[] input)
    {
        string probe = Path.Combine(Needs.RepositoryRoot, "tests", "EmgForce.NanoProbe");
        string interop = _files["EmgForce.Accelerator.dll"], program = _files["EmgForce.NanoProbe.exe"];
        File.WriteAllBytes(interop, Interop.Value);
        string[] libraries = [interop, .. NanoBuild.Libraries];
        clr.Compile(
            program, [.. Directory.GetFiles(probe, "*.cs"), .. Directory.GetFiles(Path.Combine(probe, "Accelerated"))], libraries,
            "-define:ACCELERATED", "-nullable:annotations", "-main:EmgForce.NanoProbe." + mainClass);
        return clr.Run([.. input, .. libraries, program], Probe.Sentinel);
    }
}
