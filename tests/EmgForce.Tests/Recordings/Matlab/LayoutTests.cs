using EmgForce.Recordings;
using static EmgForce.Tests.Recordings.Matlab.MatBuilder;

namespace EmgForce.Tests.Recordings.Matlab;

[TestClass]
public sealed class LayoutTests
{
    private static readonly MatBuilder Mat = new();
    private static readonly byte[] Emg = Mat.Matrix("emg", Waves(100, 2));
    private static readonly byte[] Rate = Mat.Scalar("fs", 1000);

    internal static string Roles(Recording recording) =>
        string.Join(' ', recording.Signals.Select(signal => $"{signal.Label}:{signal.Role}"));

    [TestMethod]
    public void EitherOrientationGivesTheSameSignals()
    {
        double[][] columns = Waves(100, 2);
        byte[] rows = Mat.Matrix("emg", [.. columns[0].Zip(columns[1], (first, second) => new[] { first, second })]);
        Assert.AreEqual(Read(Emg, Rate).Describe(), Read(rows, Rate).Describe());
    }

    [TestMethod]
    [DataRow("Fs", 2000, 2000)]
    [DataRow("sampling_rate_Hz", 1925.926, 1925.926)]
    [DataRow("fs_EMG", 500, 500)]
    [DataRow("Ts", 0.005, 200)]
    [DataRow("dt", 0.001f, 1000)]
    public void TheRateComesFromAVariableAndIsSaid(string name, double value, double rateHz)
    {
        Recording recording = Read(Emg, Mat.Scalar(name, value), Mat.Scalar("fs_force", 10), Mat.Scalar("freq", 50));
        Assert.AreEqual(rateHz, recording.Signals[0].RateHz);
        recording.Noted($"comes from '{name}'");
    }

    [TestMethod]
    public void TimesGiveTheRateAndTheStartAtFullPrecision()
    {
        Recording recording = Read(Emg, Mat.Matrix("time_ms", Times(1.7e12, 2)));
        Assert.AreEqual((500, new StartTime(1.7e9, TimeBase.Unix)), (recording.Signals[0].RateHz, recording.Start));
        Assert.AreEqual(
            "data 1:Time data 2:Emg force:Target",
            Roles(Read(Mat.Matrix("data", Times(0, 0.001), Wave(100)), Mat.Matrix("force", Wave(100)))));
        Assert.AreEqual(500, Reading.Of(Mat.File(Emg, Mat.Matrix("t", Times(0, 2))), new() { TimeUnit = "ms" }).Signals[0].RateHz);
    }

    [TestMethod]
    public void ARateIsNeverGuessed()
    {
        Reading.Refused(() => Read(Emg), "--rate");
        Reading.Refused(() => Read(Emg, Rate, Mat.Scalar("Ts", 0.005)), "--rate");
        Reading.Refused(() => Read(Emg, Mat.Matrix("t", Times(0, 1))), "--rate");
        Reading.Refused(() => Read(Emg, Mat.Matrix("t", [.. Times(0, 0.001)[..99], 0.2])), "--rate");
        Assert.AreEqual(300, Reading.Of(Mat.File(Emg, Rate), new() { RateHz = 300 }).Signals[0].RateHz);
    }

    [TestMethod]
    public void LeftoversAreListedButUnused() => Assert.AreEqual(
        "emg_filt:Other emg_copy:Other X:Other emg 1:Emg emg 2:Emg Force:Target force_volts:Other force_old:Other label:Other",
        Roles(Read(
            Mat.Matrix("emg_filt", Wave(100)), Mat.Matrix("emg_copy", Wave(100)), Mat.Matrix("X", Wave(100)), Emg, Rate,
            Mat.Matrix("Force", Wave(99)),
            Mat.Matrix("force_volts", Wave(100)), Mat.Matrix("force_old", Wave(300)), Mat.Matrix("label", Wave(100)),
            Mat.Matrix("gains", Wave(3)))));

    [TestMethod]
    public void ASignalMayHaveARateAndAUnitOfItsOwn()
    {
        Signal force = Read(Emg, Rate, Mat.Struct("force", ("data", Mat.Matrix("", Wave(40))), ("fs", Mat.Scalar("", 400)),
            ("unit", Mat.Text("", "N"))))
            .Signals[^1];
        Assert.AreEqual(("force.data", SignalRole.Target, 400, "N"), (force.Label, force.Role, force.RateHz, force.Unit));
    }

    [TestMethod]
    public void CellsAreChannelsOrTrials()
    {
        byte[] vector = Mat.Matrix("", Wave(100));
        Assert.AreEqual("emg{1}:Emg emg{2}:Emg", Roles(Read(Mat.Cell("emg", vector, vector), Rate)));
        Assert.AreEqual(
            "trial(1).emg:Emg trial(1).force:Target trial(2).emg:Other trial(2).force:Other",
            Roles(Read(Mat.Structs("trial", [("emg", vector), ("force", vector)], [("emg", vector), ("force", vector)]), Rate)));
    }

    [TestMethod]
    public void MissingValuesAreHeldAndMarked()
    {
        Recording recording = Read(Mat.Matrix("emg", [1, double.NaN, 1e300, 4, double.NaN]), Rate);
        CollectionAssert.AreEqual(new[] { 1f, 1, 1, 4 }, recording.Signals[0].Samples);
        Assert.AreEqual(new Annotation(0.001, 0.002, Annotation.Gap), recording.Annotations.Single());
    }

    [TestMethod]
    [DataRow(12, 0.001, 0, 2000)]
    [DataRow(10, 0.001, 0, 2000)]
    [DataRow(10, 0.001, 1, 100)]
    [DataRow(16, 1, 0, 200)]
    [DataRow(16, 0.001, 0, 2000)]
    public void NinaprosRateFollowsFromItsLayout(int channels, double scale, double offset, int rateHz)
    {
        Recording recording =
            Ninapro(Mat.Matrix("emg", [.. Waves(100, channels).Select(wave => Array.ConvertAll(wave, x => (x * scale) + offset))]));
        Assert.AreEqual(rateHz, recording.Signals[0].RateHz);
        recording.Noted("states no rate");
    }

    [TestMethod]
    public void NinaprosTargetsAreMeasuredWherePossible()
    {
        static string Targets(params byte[][] arrays) => string.Join(
            ',', Ninapro([Mat.Matrix("emg", Waves(100, 12)), .. arrays]).WithRole(SignalRole.Target).Select(signal => signal.Label));
        byte[] activation = Mat.Matrix("activation", Waves(100, 2));
        Assert.AreEqual("force 1,force 2", Targets(activation, Mat.Matrix("force", Waves(99, 2)), Mat.Matrix("forcecal", Waves(2, 6))));
        Assert.AreEqual("activation 1,activation 2", Targets(activation, Mat.Matrix("force", new double[100])));
        Assert.AreEqual("glove 2,glove 5,glove 8,glove 12,glove 16,glove 21", Targets(Mat.Matrix("glove", Waves(100, 22))));
        Assert.AreEqual("movement 1,movement 2", Targets(Mat.Matrix("inclin", Waves(100, 2))));
        Assert.HasCount(36, Ninapro(Mat.Matrix("emg", Waves(100, 12)), Mat.Matrix("acc", Waves(100, 36))).WithRole(SignalRole.Imu));
    }

    [TestMethod]
    public void NinaprosRepetitionsBecomeAnnotations() => Assert.AreEqual(
        new Annotation(4 / 2000.0, 2 / 2000.0, "repetition 2: movement 1"), Reading.Of(Mat.Ninapro()).Annotations[1]);

    [TestMethod]
    public void BioPatRecsCuesAreRebuilt()
    {
        Recording recording = Reading.Of(Mat.BioPatRec(["Open Hand", "Close Hand + Flex Elbow", "Extend Elbow", "Rest"]));
        static string Draw(Signal cue) => string.Concat(cue.Samples.Where((_, row) => row % 2 == 0).Select(level => "-.+"[(int)level + 1]));
        Assert.AreEqual("EMG 1:Emg grasp:Target Flex Elbow/Extend Elbow:Target", Roles(recording));
        Assert.AreEqual("-...-...+...+...................", Draw(recording.Signals[1]));
        Assert.AreEqual("........+...+...-...-...........", Draw(recording.Signals[2]));
        CollectionAssert.AreEqual(Array.ConvertAll(Wave(64), value => (float)value), recording.Signals[0].Samples);
        Assert.AreEqual(new Annotation(0.8, 0.2, "repetition 2: Open Hand"), recording.Annotations[1]);
    }

    [TestMethod]
    public void BioPatRecsGripsShareADofOnlyToFitSix()
    {
        static string Labels(string motions) =>
            string.Join(' ', Reading.Of(Mat.BioPatRec(motions.Split(' '))).WithRole(SignalRole.Target).Select(signal => signal.Label));
        Assert.AreEqual("a b c d e f", Labels("a b c d e f"));
        Assert.AreEqual("a b c d e/f g/h", Labels("a b c d e f g h"));
        Assert.AreEqual("a b c d/e f g", Labels("a b c d e f+g"));
    }

    [TestMethod]
    public void ARampSessionsCueRises() => CollectionAssert.AreEqual(
        new[] { 0, 0.5f, 0 },
        Reading.Of(Mat.BioPatRec(["Close Hand"], ("ramp", Mat.Struct("", ("rampMin", Mat.Scalar("", 1)))))).Signals[1].Samples[..3]);

    private static Recording Read(params byte[][] variables) => Reading.Of(Mat.File(variables));

    private static Recording Ninapro(params byte[][] arrays) => Read(
        [.. arrays, Mat.Matrix("restimulus", Array.ConvertAll(Times(0, 1), row => row % 3)), Mat.Matrix("rerepetition", new double[98])]);

    private static double[] Times(double start, double step) => [.. Enumerable.Range(0, 100).Select(row => start + (row * step))];
}
