using EmgForce.Recordings;
using EmgForce.Recordings.Roles;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class RoleTests
{
    private const string Labels = "time_s,EMG 1,EMG 2,EMG 10,AccX,fx,fy";

    [TestMethod]
    [DataRow("emg1,sEMG_b,gyro_z,ax,Timestamp,Sample Index,Status,index,accuracy",
        "Emg Emg Imu Imu Time Counter Other Target Target")]
    [DataRow("biceps (mV),ch2,Force (V),wrist", "Emg Emg Target Target")]
    [DataRow("a,b", "Other Other")]
    [DataRow("biceps {emg},acc {target}", "Emg Target")]
    public void LabelsAndUnitsImplyRoles(string header, string roles) =>
        Assert.AreEqual(roles, Roles(Read(header, new())));

    [TestMethod]
    public void ACounterIsKnownByItsValues()
    {
        string rows = string.Concat(Enumerable.Range(0, 300).Select(row => $"{row % 256},0,{row / 100}\n"));

        Assert.AreEqual("Counter Emg Target", Roles(Reading.Of("index,EMG,cue\n" + rows, new() { RateHz = 200 })));
    }

    [TestMethod]
    public void NoClockOrCounterIsATargetWhateverItsLabel()
    {
        Func<int, double>[] clocks =
            [n => 1.7e9 + (n / 1e3), n => 1.7e15 + (n * 1e3), n => n / 2 % 200, n => 4 * n % 1024, n => (n * 0.004) + (n % 3 * 0.001)];
        Func<int, double>[] cues = [n => Math.Abs((n % 200) - 100), n => Math.Clamp(n - 500, 0, 1000), n => n % 500 * 0.002, n => n / 300];
        IEnumerable<Signal> signals = clocks.Concat(cues).Select((value, index) =>
            new Signal($"x{index}", SignalRole.Other, "", 1000, [.. Enumerable.Range(0, 3000).Select(n => (float)value(n))]));

        Recording read = RoleAssigner.Assign(new Recording("", [new("EMG", SignalRole.Emg, "", 1000, [0]), .. signals]), new());

        Assert.AreEqual("Emg Time Time Counter Counter Counter Target Target Target Target", Roles(read));
        read.Noted("clocks or counters: x0, x1, x2, x3, x4.");
    }

    [TestMethod]
    [DataRow("emg 1,4", "FY", "Time Emg Other Emg Imu Other Target")]
    [DataRow("2-3", "f*", "Time Emg Emg Other Imu Target Target")]
    [DataRow("*1*", "AccX", "Time Emg Other Emg Target Other Other")]
    public void OptionsBeatLabels(string emg, string target, string roles) =>
        Assert.AreEqual(roles, Roles(Read(Labels, new() { Emg = [emg], Target = [target] })));

    [TestMethod]
    [DataRow("biceps", "Choose from: time_s, EMG 1")]
    [DataRow("2-99", "has signals 1-7")]
    [DataRow("1-3", "includes 'time_s'")]
    [DataRow("*", "both --emg and --target choose 'fx'")]
    public void OptionsThatDoNotFitAreRefused(string emg, string words) =>
        Reading.Refused(() => Read(Labels, new() { Emg = [emg], Target = ["fx"] }), words);

    [TestMethod]
    public void TheLastPartOfALabelFindsIt() => Assert.AreEqual(
        "Emg Other Target Other", Roles(Read("arm: EMG 1,arm: EMG 11,/a/grip,/a/ungrip", new() { Emg = ["EMG 1"], Target = ["grip"] })));

    [TestMethod]
    public void GuessesAreNoted()
    {
        Read("a,b", new()).Noted("--emg");
        Read("a,b,c", new() { Target = ["c"] }).Noted("Taken as EMG: a, b.");
        Read("a,b,c", new() { Emg = ["a"] }).Noted("Taken as targets: b, c.");
    }

    [TestMethod]
    public void RepeatedLabelsBecomeDistinct() => Assert.AreEqual(
        "EMG,emg #3,EMG #2,signal 4,grip",
        string.Join(',', Read("EMG,emg,EMG #2,,grip", new()).Signals.Select(signal => signal.Label)));

    private static Recording Read(string header, ReadOptions options) => Reading.Of(
        $"{header}\n{string.Join(',', header.Split(',').Select(_ => 0))}\n", options with { RateHz = 1000 });

    private static string Roles(Recording recording) => string.Join(' ', recording.Signals.Select(s => s.Role));
}
