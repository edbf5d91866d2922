using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Evaluation;
using EmgForce.Training.Selection;

namespace EmgForce.Tests.Training;

[TestClass]
public class ChannelChoiceTests
{
    private static readonly Recording Session = SyntheticRecording.Make(CueScript.Singles(1), 1, 250);

    [TestMethod]
    public void FindsTheMusclesAmongFlatNoisyAndCopiedChannels()
    {
        var random = new Random(1);
        IReadOnlyList<Signal> emg = Session.WithRole(SignalRole.Emg);
        Recording crowded = Session with
        {
            Signals =
            [
                .. emg.Select((signal, n) => signal.Map((_, _) => 7) with { Label = $"flat {n}" }),
                .. Enumerable.Range(0, 40).Select(n => emg[0].Map((_, _) => 100 * random.NextSingle()) with { Label = $"noise {n}" }),
                .. Session.Signals,
                .. emg.Select((signal, n) => signal with { Label = $"copy {n}" }),
            ],
        };
        TrainedModel model =
            Trainer.Train([crowded], new TrainingOptions { Kind = "ridge", Data = new() { Channels = 5 } }, Samples.Ignore).Model;
        Assert.HasCount(5, model.Description.Channels);
        CollectionAssert.IsSubsetOf(model.Description.Channels.Select(c => c.Label).ToArray(), emg.Select(s => s.Label).ToArray());
        CollectionAssert.AreEqual(
            Playback.Run(model, Session, Samples.Ignore).Decisions[^1].Estimates,
            Playback.Run(model, crowded, Samples.Ignore).Decisions[^1].Estimates);
    }

    [TestMethod]
    [DataRow("s3-dynamixel", null, true)]
    [DataRow("s3-dynamixel", 7, false)]
    [DataRow("another", null, false)]
    public void AMisfitCostsChannelsButNotTheWiringOfTheRecordingsOwnBoard(string madeBy, int? asked, bool keepsWiring)
    {
        Recording recording = Session with { Origin = new RecordingOrigin(madeBy, "Ads1299") };
        var options = new TrainingOptions { Board = BoardCatalog.Load("s3-dynamixel").Setup, Data = new() { Channels = asked } };
        List<string> notes = [];
        DataOptions last = null;
        FewerChannels.UntilItFits(recording, options, notes.Add, (narrowed, _) => (last = narrowed.Data).Channels == 5
            ? null
            : throw new MisfitException("s3-dynamixel", last.Channels ?? 8, "too slow"));
        Assert.AreEqual(keepsWiring, last.KeepWiring);
        Assert.Contains(keepsWiring ? "the first 5" : "the best 5", notes[^1]);
        string[] labels = [.. TrainingSet.From([recording], Samples.Ignore, null, last).Channels.Select(channel => channel.Label)];
        Assert.AreEqual(keepsWiring, labels.SequenceEqual(["EMG 1", "EMG 2", "EMG 3", "EMG 4", "EMG 5"]));
    }

    [TestMethod]
    public void AnOverloadedStockBoardKeepsItsFirstInputs()
    {
        Recording recording = SyntheticRecording.Make(CueScript.Singles(1), 1, 500, new WearerSettings { Channels = 4 })
            with
        { Origin = new RecordingOrigin("s3-dynamixel", "Ads1299") };
        BoardSetup board = BoardCatalog.Load("s3-dynamixel").Setup;
        (board.FrontEnd.Channels, board.FrontEnd.RateHz) = (4, 500);
        TrainedModel model = Trainer.Train([recording], new() { Kind = "mlp", Board = board }, Samples.Ignore).Model;
        string[] labels = [.. model.Description.Channels.Select(channel => channel.Label)];
        Assert.IsLessThan(4, labels.Length);
        CollectionAssert.AreEqual(recording.Signals.Take(labels.Length).Select(signal => signal.Label).ToArray(), labels);
    }

    [TestMethod]
    public void WhenNothingFitsTheUserIsTold() => Assert.Contains("of one channel", Assert.ThrowsExactly<InputException>(() =>
        FewerChannels.UntilItFits(Session, new(), Samples.Ignore, (o, _) =>
            throw new MisfitException("b", o.Data.Channels ?? 8, "slow"))).Message);
}
