using System.Text.Json;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Client.SelfTest;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using EmgForce.Tests.Training;
using EmgForce.Training;

namespace EmgForce.Tests.Cli.Device;

/// <summary>Boards whose processor is not as we estimate it.</summary>
[TestClass]
public sealed class MeasuredSpeedTests
{
    private static readonly ProcessorSpeed Slow = new(400_000, 110, 1000, 70 * 1024), Fast = new(2_000_000, 25, 400, 200 * 1024);

    [TestMethod]
    public void TheSelfTestPrintsWhatTheBoardMeasuredBesideTheEstimate()
    {
        using var board = new ChargedBoard("s3-servo", Fast);
        JsonElement step = JsonElement.Parse(board.Device("selftest", "--json").Succeeded().Output).GetProperty("steps")
            .EnumerateArray().Last();
        Assert.AreEqual(2e6, step.GetProperty("measured").GetProperty("instructions_per_second").GetInt32(), 0.02 * 2e6);
        Assert.AreEqual(800_000, step.GetProperty("estimated").GetProperty("instructions_per_second").GetInt32());
        Assert.Contains("IL/s (estimate 800,000)", step.GetProperty("actual").GetString());
    }

    [TestMethod]
    [DataRow("s3-servo", true)]
    [DataRow("devkit-servo", false)]
    public void ARecordingCarriesTheSpeedAndTrainingSizesByIt(string name, bool slow)
    {
        ProcessorSpeed truth = slow ? Slow : Fast;
        using var board = new ChargedBoard(name, truth);
        using var files = new Scratch();
        board.Device("record", "-o", files["a.bdf"], "--seconds", "1").Succeeded();
        Recording recorded = RecordingReader.Read(files["a.bdf"]);
        Assert.AreEqual(truth.InstructionsPerSecond, recorded.Speed.InstructionsPerSecond, 0.01 * truth.InstructionsPerSecond);
        Assert.AreEqual(truth.BusCallUs, recorded.Speed.BusCallUs, 2);
        Assert.AreEqual(truth.CollectionUs, recorded.Speed.CollectionUs, 0.05 * truth.CollectionUs);
        Assert.AreEqual(truth.FreeHeapBytes, recorded.Speed.FreeHeapBytes);

        // A whole session would take too long on a charged board, so the signals are made apart.
        Recording session = SyntheticRecording.Make(CueScript.Singles(1), 1, 250, new WearerSettings());
        session = session with { Origin = recorded.Origin, Speed = recorded.Speed };
        TrainedModel model = Trainer.Train([session], new TrainingOptions { Kind = "mlp" }, Console.WriteLine).Model;
        TrainedModel estimated = StockProfileTests.DefaultModel(name);
        Assert.AreEqual(slow, model.Model.Signal.Channels < estimated.Model.Signal.Channels);
        Assert.AreEqual(!slow, model.Bytes.Length > estimated.Bytes.Length);
        Assert.IsNull(LoadPrediction.Of(BoardCatalog.Load(name).Setup, model.Bytes, truth with
        {
            InstructionsPerSecond = truth.InstructionsPerSecond * 102 / 100,
        }).Misfit);

        model.Save(files["own.emgm"]);
        Assert.DoesNotContain("little to spare", board.Device("deploy", files["own.emgm"]).Succeeded().Error);
    }

    [TestMethod]
    [DataRow(320_000, "is too heavy")]
    [DataRow(700_000, "little to spare")]
    [DataRow(2_000_000, null)]
    public void ADeployRefusesOnlyWhatWouldLoseFrames(int instructionsPerSecond, string words)
    {
        using var board = new ChargedBoard("s3-servo", new(instructionsPerSecond, 45_000_000 / instructionsPerSecond, 800, 79 * 1024));
        using var files = new Scratch();
        StockProfileTests.DefaultModel("s3-servo").Save(files["a.emgm"]);
        Outcome outcome = board.Device("deploy", files["a.emgm"]);
        Assert.AreEqual(words == "is too heavy", outcome.Status != 0, outcome.Error);
        Assert.AreEqual(words is not null, outcome.Error.Contains(words ?? "Train it again", StringComparison.Ordinal), outcome.Error);
    }

    [TestMethod]
    [DataRow(329_000, 800, 250, "240 MHz")]
    [DataRow(800_000, 6500, 500, "PSRAM")]
    [DataRow(800_000, 6500, 250, "")]
    public void AProcessorThatNoModelCouldUseFailsWithTheCure(int instructionsPerSecond, int collectionUs, int rateHz, string cure)
    {
        BoardSetup board = BoardCatalog.Load("s3-servo").Setup;
        board.FrontEnd.RateHz = rateHz;
        StepResult result = ProcessorCheck.Of(board, new(instructionsPerSecond, 50, collectionUs, 80_000));
        Assert.AreEqual(cure == "" ? Verdict.Pass : Verdict.Fail, result.Verdict);
        Assert.Contains(cure, result.Cause);
    }

    [TestMethod]
    public void AnIdealBoardMeasuresNothing()
    {
        using var desk = new Desk();
        using BoardClient client = BoardClient.Open(desk.Server.Port);
        Assert.IsNull(client.Speed());
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("430000,105,800")]
    [DataRow("0,105,800,80896")]
    [DataRow("430000,-1,800,80896")]
    [DataRow("430000,105,800,99999999999")]
    public void DamagedFiguresInARecordingAreIgnored(string text) => Assert.IsNull(ProcessorSpeed.Parse(text));

    [TestMethod]
    public void ADescriptionThatWasReadBackHasItsProcessorsEstimate()
    {
        foreach (BoardSetup board in StockProfileTests.Esp32Boards.Select(name => BoardCatalog.Load(name).Setup))
        {
            Assert.AreEqual(
                EmgForce.Boards.Processor.EstimateFor(board),
                EmgForce.Boards.Processor.EstimateFor(BoardFile.Read(BoardFile.Write(board))));
        }
    }

    /// <summary>The board runs in a metered context, and the commands outside it.</summary>
    private sealed class ChargedBoard : IDisposable
    {
        private readonly MeteredContext _context = new();
        private readonly IDisposable _server;
        private readonly string _port;

        public ChargedBoard(string name, ProcessorSpeed speed) =>
            (_server, _port) = ((IDisposable, string))_context.Invoke(Serve, name, speed);

        public Outcome Device(params string[] args) => Outcome.OfEmgforce(["device", .. args, "--port", _port]);

        public void Dispose()
        {
            _server.Dispose();
            _context.Dispose();
        }

        private static (IDisposable, string) Serve(string name, ProcessorSpeed speed)
        {
            BoardSetup setup = BoardCatalog.Load(name).Setup;
            setup.LinkIsolated = true;
            var server = new BoardServer(new SimulatedBoard(setup, costs: ProcessorCosts.Of(speed)), new LoopbackPort(), speed: 4);
            return (server, server.Port);
        }
    }
}
