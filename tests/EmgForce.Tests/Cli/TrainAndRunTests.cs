using EmgForce.Recordings;
using EmgForce.Tests.Models;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli;

[TestClass]
public sealed class TrainAndRunTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private static Recording Short => Samples.Training.First(8);

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void TheDemoPrintsScoresAndDrawsAPicture()
    {
        Outcome demo = Outcome.OfEmgforce("demo", "-o", _scratch["demo"]).Succeeded();
        Assert.Contains("synthetic", demo.Output);
        Assert.MatchesRegex(@"mlp( +0\.9\d\d){4}", demo.Output);
        Assert.Contains("<svg", File.ReadAllText(_scratch["demo/intent.svg"]));
        Assert.Contains("\"rate_hz\": 1000", Outcome.OfEmgforce("inspect", _scratch["demo/demo.emgm"], "--json").Succeeded().Output);
    }

    [TestMethod]
    public void RunLogsEveryDecisionOfAFileWithoutTargets()
    {
        string file = Short.With(SignalRole.Target, _ => null).SaveAs(_scratch["emg.csv"]);
        Outcome.OfEmgforce("run", Model(), file, "-o", _scratch["out.csv"]).Succeeded();
        string[] lines = File.ReadAllLines(_scratch["out.csv"]);
        Assert.AreEqual("time_s,state,flexion,flexion_command,rotation,rotation_command,grasp,grasp_command", lines[0]);
        Assert.HasCount(321, lines);
        Assert.MatchesRegex(@"^0\.999,active(,[^,]+,0){3}$", lines[40]);
        Outcome.OfEmgforce("evaluate", Model(), file).FailedSaying("emg.csv", "no target 'flexion'");
    }

    [TestMethod]
    [DataRow("no target")]
    [DataRow("constant")]
    [DataRow("too little")]
    [DataRow("is flat")]
    [DataRow("100 Hz")]
    public void UnusableTrainingDataIsNamedAndTheOldModelSurvives(string cause)
    {
        Recording recording = cause switch
        {
            "no target" => Short.With(SignalRole.Target, _ => null),
            "constant" => Short.With(SignalRole.Target, target => target.Map((_, _) => 3)),
            "too little" => Short.First(4),
            "is flat" => Short.With(SignalRole.Emg, emg => emg.Map((_, _) => 3)),
            _ => Short.With(SignalRole.Emg, emg => emg with { RateHz = 100 }),
        };
        File.WriteAllText(_scratch["old.emgm"], "old");
        Outcome.OfEmgforce("train", recording.SaveAs(_scratch["bad.csv"]), "-o", _scratch["old.emgm"]).FailedSaying("bad.csv", cause);
        Assert.AreEqual("old", File.ReadAllText(_scratch["old.emgm"]));
    }

    [TestMethod]
    public void ARecordingThatDoesNotMatchTheModelIsRefused()
    {
        string file = Short.With(SignalRole.Emg, emg => emg.Label == "EMG 3" ? null : emg).SaveAs(_scratch["seven.csv"]);
        Outcome.OfEmgforce("run", Model(), file, "-o", _scratch["out.csv"]).FailedSaying("seven.csv", "'EMG 3'", "has 8");
        Assert.IsFalse(File.Exists(_scratch["out.csv"]));
    }

    [TestMethod]
    public void ABadModelIsNamedWithItsCauseAndCure()
    {
        byte[] good = Samples.Trained("ridge").Model.Bytes;
        void Check(byte[] bytes, params string[] words)
        {
            File.WriteAllBytes(_scratch["bad.emgm"], bytes);
            Outcome.OfEmgforce("evaluate", _scratch["bad.emgm"], "unread.edf").FailedSaying(["bad.emgm", .. words]);
        }

        Check([], "empty");
        Check(good[..100], "cut off", "train again");
        Check([.. good[..100], (byte)~good[100], .. good[101..]], "damaged");
        Check(ModelFileTests.WithRightChecksum([.. good[..4], 9, .. good[5..]]), "version 9", "Update");
        Check("time,EMG 1\n"u8.ToArray(), "not an EmgForce model");
    }

    [TestMethod]
    public void AnInputIsNeverOverwritten()
    {
        string file = Short.SaveAs(_scratch["session.csv"]);
        Outcome.OfEmgforce("run", Model(), file, "-o", file).FailedSaying("also an input");
    }

    private string Model()
    {
        Samples.Trained("mlp").Model.Save(_scratch["arm.emgm"]);
        return _scratch["arm.emgm"];
    }
}
