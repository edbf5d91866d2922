using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Calibration;
using EmgForce.Link;
using EmgForce.NanoProbe;
using EmgForce.Recordings;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Boards;
using EmgForce.Tests.Control.Cuff;
using EmgForce.Tests.Safety;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Nano;

/// <summary>What the probe replays. Each step fails unless the board really does it, so no scenario is idle.</summary>
internal static class Scenarios
{
    private const string UsualBoard = "devkit-servo", UsualKind = "mlp";

    /// <summary>No built-in board with a limb has these two.</summary>
    private const string PairsAndMpu6050 = "srb1-mpu6050";

    /// <summary>Each kind of actuator, each kind of model, and two converters on one bus. Full-size trees need a large store.</summary>
    public static IEnumerable<(string Board, string Kind)> Brief =>
        WornBoard.Names.Select(board => (board, UsualKind))
            .Union(Trainer.Kinds.Select(kind => (kind == "trees" ? "s3-accelerated" : UsualBoard, kind)))
            .Append(("s3-accelerated", "loglinear"))
            .Append((PairsAndMpu6050, UsualKind));

    public static RecordedRun Synthetic(string board, string kind)
    {
        const double OffsetVolts = 0.12, PastFullScaleVolts = 0.2;
        BoardSetup setup = board != PairsAndMpu6050 ? BoardCatalog.Load(board).Setup
            : Edited.Referential("imu={'kind':'mpu6050','i2c':{'bus':1,'sda':15,'scl':16},'address':'0x68'}").Setup;

        // A linear model takes a moving arm for effort, and would be long in arming.
        bool armMoves = kind == UsualKind;
        var wearer = new LiveWearer(2, new WearerSettings { Channels = setup.FrontEnd.Channels, ArmMoves = armMoves });
        var electrodes = new HarshElectrodes(wearer, OffsetVolts);
        var run = new RecordedRun(setup, electrodes);
        Start(run, WornBoard.ModelFor(setup, kind, armMoves));
        wearer.Intent = new Intent(0, 0, 0.7);
        run.AwaitMovement();
        wearer.Intent = default;
        run.FailAndRecover("drdy-high");
        foreach (double volts in new[] { PastFullScaleVolts, 0 })
        {
            electrodes.SquareVolts = volts;
            run.Run(0.5);
        }

        return Finish(run);
    }

    /// <summary>A minute and more of the first cuff wearer, brought to the stock rate.</summary>
    public static RecordedRun Cuff()
    {
        const double Seconds = 60;
        BoardSetup setup = BoardCatalog.Load(UsualBoard).Setup;
        int rateHz = setup.FrontEnd.RateHz;
        Recording[] Read(string pattern) =>
        [
            .. Directory.GetFiles(Needs.Shared("data/cuff/s01"), pattern).Order().Select(path => RecordingReader.Read(path).With(
                SignalRole.Emg, emg => emg with { RateHz = rateHz, Samples = new Resampler(emg.RateHz, rateHz).Apply(emg.Samples) })),
        ];
        var options = new TrainingOptions { Kind = UsualKind, Board = setup, Speed = WornBoard.SpeedOf(setup) };
        TrainedModel model = Trainer.Train(Read("train-*"), options, Samples.Ignore).Model;

        // The limb arms only at rest, and this part of the recording has several.
        Recording test = Read("test.*")[0];
        test = test with
        {
            Signals =
            [.. test.Signals.Select(signal => signal with { Samples = signal.Samples[(int)(78 * signal.RateHz)..] })]
        };
        var run = new RecordedRun(setup, Replaying.Person(test, model, rateHz, Samples.Ignore));
        Start(run, model);
        long startUs = run.Board.NowUs;
        run.AwaitMovement();
        run.Board.Inject("electrode-off:3@2+2");
        run.Run(10);
        run.FailAndRecover("drdy-high");
        run.AwaitMovement();
        run.Run(Math.Max(1, Seconds - ((run.Board.NowUs - startUs) / 1e6)));
        return Finish(run);
    }

    /// <summary>The button repairs a turned cuff, and the second boot loads the model that it stored.</summary>
    public static RecordedRun Recalibration()
    {
        BoardSetup setup = BoardCatalog.Load(UsualBoard).Setup;
        var run = new RecordedRun(setup, new LiveWearer(2));
        run.Deploy(WornBoard.ModelFor(setup, UsualKind));
        run.Arm();
        run.Board.Inject("cuff-turned");
        run.Board.PressToRecalibrate();
        DeviceStatus status = run.Board.Device.Status;
        run.Await("recalibrate", () => status.Outcome != RecalibrationOutcome.None && status.Recalibration == RecalibrationPhase.Idle, 110);
        Assert.AreEqual(RecalibrationOutcome.Improved, status.Outcome);

        // Only now, since a minute of streamed samples would make the replay far longer.
        run.Stream();
        run.Run(1);
        return Finish(run);
    }

    /// <summary>The controller finds a turned cuff by itself, and drives the limb through it.</summary>
    public static RecordedRun TurnedCuff()
    {
        var wearer = new LiveWearer(2) { Script = CueScript.Singles(5) };
        var run = new RecordedRun(BoardCatalog.Load(TurnedCuffTests.Stock).Setup, wearer);
        run.Board.Inject("cuff-turned:3");
        Start(run, WornBoard.ModelFor(run.Board.Setup, UsualKind));
        run.Await("find the turn", () => run.Board.Device.Status.Cuff.Report != 0, 20);
        run.Run(4);
        return Finish(run);
    }

    private static void Start(RecordedRun run, TrainedModel model)
    {
        run.Deploy(model);
        run.Stream();
        run.Arm();
        run.Bus.Add(BusCall.MeasureHeap);
    }

    // The boot at the end takes the model and the fault log back out of the store.
    private static RecordedRun Finish(RecordedRun run)
    {
        run.Bus.Add(BusCall.MeasureHeap);
        run.Client.Ask(MessageType.Stop);
        run.Run(0.6);
        run.Boot();
        int lines = run.Lines.Count;
        run.Run(1);
        run.Client.Ask(MessageType.Log);
        Assert.IsGreaterThan(lines, run.Lines.Count, "It decided nothing after the second boot.");
        Assert.Contains(message => message is SampleBlock { Imu: not null }, run.Client.Telemetry, "No samples with the IMU came.");
        Assert.Contains(message => message is not SampleBlock, run.Client.Telemetry, "No status came.");
        return run.End();
    }
}
