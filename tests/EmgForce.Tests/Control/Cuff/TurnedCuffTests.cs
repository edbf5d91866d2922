using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Calibration;
using EmgForce.Control.Safety;
using EmgForce.Dsp;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Boards;
using EmgForce.Tests.Nano;
using EmgForce.Tests.Safety;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Control.Cuff;

/// <summary>A turned cuff as a wearer, a fitter and a program meet it.</summary>
[TestClass]
public sealed class TurnedCuffTests
{
    /// <summary>It runs the stock profile with time to spare, and is quick to simulate.</summary>
    internal const string Stock = "raspberry-pi";

    [TestMethod]
    [DataRow(Stock, 1)]
    [DataRow(Stock, 5)]
    [DataRow(WornBoard.Accelerated, 3)]
    public void AWearerWhoPutsItOnTurnedIsWorkingWithinFifteenSeconds(string name, int by)
    {
        SimulatedBoard board = PutOn(name, by);
        byte[] file = ModelFile.Write(board.Device.Running);
        var holds = new HashSet<HoldReason>();
        board.Observer = () => holds.Add(board.Device.Status.Hold);
        Use(board, untilS: 15);

        Assert.Contains(HoldReason.CuffMoved, holds);
        double found = CuffReport.From(board.Device.Status.Cuff.Report).Turn;
        Assert.AreEqual(0, Math.IEEERemainder(found + by, board.Setup.FrontEnd.Channels), 0.26);
        AssertEveryMotionIsObeyed(board);
        CollectionAssert.AreEqual(file, ModelFile.Write(board.Device.Running));
    }

    [TestMethod]
    public void TheBuzzerAndTheStatusTellOfItAndElectrodesKeepTheirNumbers()
    {
        SimulatedBoard board = PutOn(Stock, 2);
        Use(board, untilS: 15);
        Assert.AreEqual(4, board.Panel.Buzzer.Edges, "Two short beeps.");

        board.Wearer.Script = null;
        board.Inject("electrode-off:3");
        board.Run(1);
        var client = new ScriptedClient(board);
        client.Ask(EmgForce.Link.MessageType.Subscribe, 0, 1);
        board.Run(0.3);
        client.Ask(EmgForce.Link.MessageType.Log);
        BoardStatus status = client.Telemetry.OfType<BoardStatus>().Last();
        Assert.StartsWith("The cuff has turned by 2 electrodes", Wording.Troubles(status).Single());
        Assert.AreEqual((DeviceState.Degraded, 2), (status.State, Array.IndexOf(status.Conditions, ChannelCondition.LeadOff)));
    }

    [TestMethod]
    public void ARecalibrationTakesTheTurnIntoTheModel()
    {
        SimulatedBoard board = PutOn(Stock, 2);
        Use(board, untilS: 15);
        DeviceStatus status = board.Device.Status;
        Assert.AreNotEqual(0, status.Cuff.Report);

        board.Wearer.Script = null;
        board.PressToRecalibrate();
        Assert.IsTrue(board.RunUntil(
            () => status.Outcome != RecalibrationOutcome.None && status.Recalibration == RecalibrationPhase.Idle, 200));
        Assert.AreEqual(RecalibrationOutcome.Improved, status.Outcome);
        board.RestUntilActive();
        AssertEveryMotionIsObeyed(board);
        Assert.AreEqual((0, 0), (status.Cuff.Report, status.Cuff.Changes));
    }

    [TestMethod]
    public void AModelWithItKeepsTheReserve()
    {
        BoardSetup setup = BoardCatalog.Load(WornBoard.Accelerated).Setup;
        TrainedModel model = WornBoard.ModelFor(setup, "mlp");
        Assert.IsNotNull(model.Model.Ring);
        var load = LoadPrediction.Of(setup, model.Bytes);
        Console.WriteLine(load);
        Assert.IsNull(load.Misfit);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void ASmallBoardKeepsItsChannelsAndItsReserveAndSaysIfItMustDoWithout(bool asked)
    {
        BoardSetup setup = BoardCatalog.Load("s3-servo").Setup;
        (TrainedModel model, string notes) = Train(setup, asked ? ElectrodeLayout.Ring : null);
        Assert.AreEqual(8, model.Model.Signal.Channels);
        Assert.IsNull(LoadPrediction.Of(setup, model.Bytes).Misfit);
        Assert.AreEqual(model.Model.Ring is null, notes.Contains("will not find a turned cuff", StringComparison.Ordinal), notes);
    }

    [TestMethod]
    public void ABoardWithSeparateMusclesTurnsItOffInAnyModel()
    {
        BoardSetup setup = BoardFile.Read(BoardFile.Write(Edited.Board(Stock, "front_end.electrodes='separate'").Setup));
        var board = new SimulatedBoard(setup);
        TrainedModel model = WornBoard.ModelFor(BoardCatalog.Load(Stock).Setup, "mlp");
        board.Install(model.Bytes);
        Assert.IsNotNull(model.Model.Ring);
        Assert.IsNull(board.Device.Status.Cuff);
        Assert.Contains("separate muscles", Train(setup, kind: "loglinear").Notes);
        Assert.Contains("ring, separate", Edited.Problems(Stock, "front_end.electrodes='band'").Single());
    }

    [TestMethod]
    public void RunFollowsItUnlessTheModelWasTrainedForSeparateMuscles()
    {
        using var files = new Scratch();
        string training = Samples.Training.SaveAs(files["train.csv"]), turned = Turned(Samples.Test.First(20)).SaveAs(files["turned.csv"]);
        string Run(params string[] options)
        {
            Outcome.OfEmgforce(["train", training, "-o", files["m.emgm"], "--model", "loglinear", .. options]).Succeeded();
            string notes = Outcome.OfEmgforce("run", files["m.emgm"], turned, "-o", files["log.csv"]).Succeeded().Error;
            File.Delete(files["m.emgm"]);
            File.Delete(files["log.csv"]);
            return notes;
        }

        Assert.Contains("The cuff has turned by 2 electrodes", Run());
        Assert.DoesNotContain("cuff", Run("--electrodes", "separate"));
    }

    [TestMethod]
    public void APipelineFollowsIt()
    {
        TrainedModel model = Samples.Trained("mlp").Model;
        int[][] Commands(Recording recording)
        {
            var pipeline = new Pipeline(model.Bytes);
            int[][] counts = model.Convert(recording.First(30), Samples.Ignore).Counts;
            return [.. Enumerable.Range(0, counts[0].Length).Where(n => pipeline.Push([.. counts.Select(channel => channel[n])], null))
                .Select(_ => Array.ConvertAll(pipeline.Commands, Math.Sign)).Skip(15 * 40)];
        }

        Assert.IsGreaterThan(0.9, Commands(Samples.Test).Zip(Commands(Turned(Samples.Test)))
            .Where(pair => pair.First.Any(sign => sign != 0)).Average(pair => pair.First.SequenceEqual(pair.Second) ? 1.0 : 0));
    }

    private static Recording Turned(Recording recording)
    {
        Signal[] emg = [.. recording.WithRole(SignalRole.Emg)];
        return recording.With(SignalRole.Emg, own => own with { Samples = emg[(Array.IndexOf(emg, own) + 6) % emg.Length].Samples });
    }

    private static SimulatedBoard PutOn(string name, int turnedBy)
    {
        BoardSetup setup = BoardCatalog.Load(name).Setup;
        var board = new SimulatedBoard(setup, new LiveWearer(2, new WearerSettings { Channels = setup.FrontEnd.Channels }));
        board.Inject($"cuff-turned:{turnedBy}");
        board.Install(WornBoard.ModelFor(setup, "mlp").Bytes);
        return board;
    }

    private static void Use(SimulatedBoard board, double untilS)
    {
        board.Wearer.Script = CueScript.Singles(5);
        board.RunUntil((long)(untilS * 1e6));
    }

    private static void AssertEveryMotionIsObeyed(SimulatedBoard board)
    {
        board.Wearer.Script = null;
        foreach ((int dof, int sign) in Enumerable.Range(0, 6).Select(motion => (motion / 2, 1 - (2 * (motion % 2)))))
        {
            board.Wearer.Intent = Intent.Along(dof, 0.6 * sign);
            board.Run(1);
            int[] commands = board.Device.Status.Commands;
            Assert.IsGreaterThan(Effort.Full / 10, sign * commands[dof], $"DoF {dof}, {sign}: {board.Device.Status.Hold}");
            Assert.AreEqual(commands.Max(Math.Abs), sign * commands[dof]);
            board.Wearer.Intent = default;
            board.Run(0.5);
        }
    }

    private static (TrainedModel Model, string Notes) Train(BoardSetup setup, ElectrodeLayout? layout = null, string kind = "mlp")
    {
        List<string> notes = [];
        TrainingResult result = Trainer.Train(
            [SyntheticRecording.Make(CueScript.Singles(1), 1, setup.FrontEnd.RateHz)],
            new TrainingOptions { Kind = kind, Board = setup, Data = new() { Electrodes = layout } },
            notes.Add);
        Console.WriteLine(string.Join('\n', notes));
        return (result.Model, string.Join('\n', notes));
    }
}
