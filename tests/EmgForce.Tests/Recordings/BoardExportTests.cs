using EmgForce.Recordings;
using EmgForce.Recordings.Formats.Exports;
using static EmgForce.Tests.Recordings.ExportBuilder;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class BoardExportTests
{
    private const string OldHeader = "%OpenBCI Raw EEG Data\n%\n%Sample Rate = 250.0 Hz\n%First Column = SampleIndex\n";

    [TestMethod]
    public void OpenBciNamesGiveRolesAndOnlyALiveAnalogInputIsATarget()
    {
        Recording recording = Reading.Of(OpenBci());
        Assert.AreEqual("Counter Emg Emg Other Target Other Time Other", Roles(recording));
        Assert.Contains("EXG Channel 1|Emg|uV|250|-0.25 -1.25 -2.25 -3.25", recording.Describe());
        Assert.AreEqual(new StartTime(UnixSeconds, TimeBase.Unix), recording.Start);
        Assert.AreEqual(new Annotation(0.008, 0, "Marker 7"), recording.Annotations.Single());
    }

    [TestMethod]
    [DataRow(4, "")]
    [DataRow(8, ", 12:00:53.329")]
    [DataRow(16, ", 12:00:53.329, 1557936053329")]
    public void OldOpenBciGetsItsChannelsFromTheWidthAndHoldsTheAccelerometer(int channels, string times)
    {
        string exg = string.Concat(Enumerable.Repeat(", 1.50", channels));
        Recording recording = Reading.Of(
            OldHeader + Rows(3, n => $"{n}{exg}, {(n == 1 ? "0.25, 0.00, 0.75" : "0.00, 0.00, 0.00")}{times}"));
        Assert.HasCount(channels, recording.WithRole(SignalRole.Emg));
        Assert.IsEmpty(recording.WithRole(SignalRole.Target));
        Assert.Contains("Accel Channel 2|Imu|g|250|0.75 0.75 0.75", recording.Describe());
    }

    [TestMethod]
    public void OldOpenBciMayUseCommasForBothPurposes()
    {
        string rows = Rows(3, n => $"{n}, {n}.50, -1.25, 3.00, 4.00, 0.040, 0.420, 0.238, 12:00:53.329");
        string local = System.Text.RegularExpressions.Regex.Replace(rows, @"(?<!:53)\.", ",");
        Assert.AreEqual(Reading.Of(OldHeader + rows).Describe(), Reading.Of(OldHeader + local).Describe());
    }

    [TestMethod]
    public void ZerosInPlaceOfOpenBciNamesAreNoSample()
    {
        string header = "%OpenBCI Raw EEG Data\n%Number of channels = 1\n%Sample Rate = 250 Hz\n%Board = Cyton\n";
        Recording recording = Reading.Of(header + "0.0,0.0,0.0\n0, 7.5, 1557936053329\n1, 8.5, 1557936053333\n");
        Assert.Contains("EXG Channel 0|Emg|uV|250|7.5 8.5", recording.Describe());
        Assert.AreEqual("Counter Emg Time", Roles(recording));
    }

    [TestMethod]
    public void ACardLogNeedsARateAndHasAccelerationInSomeRows()
    {
        string log = "%OBCI Data Log\n" + Rows(4, n => $"{n}.0,1,2,3,4,5,6,7,{n}.5{(n % 2 == 1 ? ",0.5,0.25,1" : "")}");
        Reading.Refused(() => Reading.Of(log), "--rate");
        Assert.Contains("EXG Channel 7|Emg|uV|500|0.5 1.5 2.5 3.5", Reading.Of(log, new ReadOptions { RateHz = 500 }).Describe());
    }

    [TestMethod]
    public void TimestampsThatContradictTheHeaderAreNoted() =>
        Reading.Of(OpenBci(600).Replace("= 250 Hz", "= 1000 Hz")).Noted("250 rows arrived a second");

    [TestMethod]
    [DataRow(13, 200, 4, true, '\t')]
    [DataRow(13, 200, 4, false, ',')]
    [DataRow(22, 250, 8, true, '\t')]
    [DataRow(22, 1000, 8, false, ',')]
    [DataRow(23, 1600, 4, false, ',')]
    [DataRow(30, 125, 16, true, '\t')]
    [DataRow(9, 500, 8, true, '\t')]
    public void BrainFlowIsKnownByItsTimestamps(int timestampAt, int rateHz, int channels, bool marker, char separator)
    {
        Recording recording = Reading.Of(BrainFlow(timestampAt, rateHz * 0.99, 2 * rateHz, marker, separator));
        Assert.HasCount(channels, recording.WithRole(SignalRole.Emg));
        Assert.AreEqual((rateHz, 2 * rateHz), (recording.Signals[1].RateHz, recording.Signals[1].Samples.Length));
        Assert.AreEqual(1.01f, recording.Signals[1].Samples[1]);
        recording.Noted($"{rateHz} Hz is that board's");
    }

    [TestMethod]
    public void AnUnknownBrainFlowBoardGetsAnEstimatedRateOrAsks()
    {
        Recording recording = Reading.Of(BrainFlow(timestampAt: 6, rateHz: 256, rows: 513));
        Assert.AreEqual(256, recording.Signals[1].RateHz);
        recording.Noted("estimated from the timestamps");
        Reading.Refused(() => Reading.Of(BrainFlow(timestampAt: 6)), "--rate");
        Assert.AreEqual(300, Reading.Of(BrainFlow(), new ReadOptions { RateHz = 300 }).Signals[1].RateHz);
    }

    [TestMethod]
    [DataRow(0, 256, 1, 1)]
    [DataRow(1, 128, 2, 1)]
    [DataRow(100, 100, 1, 2)]
    [DataRow(0, 16, 1, 1)]
    [DataRow(7000, 100_000, 1, 1)]
    public void LostPacketsAreCountedWhereverTheyFall(int lowest, int turn, int step, int rowsPerPacket)
    {
        var random = new Random(turn);
        for (int trial = 0; trial < 50; trial++)
        {
            (int at, int lost) = (random.Next(1, 500), random.Next(0, 10));
            double[] counter = [.. Enumerable.Range(0, 900).Where(n => n < at || n >= at + lost)
                .SelectMany(n => Enumerable.Repeat((double)lowest + n % turn * step, rowsPerPacket))];
            Annotation[] expected = lost == 0 ? [] : [new(at * rowsPerPacket / 100.0, 0, $"Samples lost: {lost * rowsPerPacket}")];
            CollectionAssert.AreEqual(expected, PacketCounter.Losses(counter, "index", 100, []));
        }
    }

    [TestMethod]
    public void AGanglionsPacketZeroIsNoLoss()
    {
        double[] turn = [0, .. Enumerable.Range(202, 200).Select(n => (double)(n / 2))];
        Assert.IsEmpty(PacketCounter.Losses([.. turn, .. turn], "index", 200, []));
    }

    [TestMethod]
    public void OpenSignalsDevicesFollowTheirPositionsAndSensorsGiveRoles()
    {
        string devices = $"{Device("chest", 1, "ECG", "XYZ")}, {Device("arm", 0, "EMG", "RAW")}";
        Recording recording = Reading.Of(OpenSignals(devices, Rows(2, n => $"{n}\t0\t51{n}\t{n}\t{n}\t0\t7{n}\t9{n}\t")));
        Assert.AreEqual("Counter Other Emg Target Counter Other Other Imu", Roles(recording));
        Assert.Contains("arm: A1|Emg|counts|1000|510 511", recording.Describe());
        double seconds = (new DateTime(2024, 9, 1, 9, 5, 1, 500) - DateTime.UnixEpoch).TotalSeconds;
        Assert.AreEqual(new StartTime(seconds, TimeBase.LocalDate), recording.Start);
    }

    [TestMethod]
    public void UntypedOpenSignalsInputsAreEmgWhenNothingElseIs()
    {
        Recording recording = Reading.Of(OpenSignals(Device("arm", 0, "RAW", "FSR")));
        Assert.AreEqual("Counter Other Emg Target", Roles(recording));
        recording.Noted("--emg");
    }

    [TestMethod]
    public void ADamagedOpenSignalsHeaderIsNamed() => Reading.Refused(() => Reading.Of(OpenSignals("\"arm\": 3")), "line 2");

    private static string Roles(Recording recording) => string.Join(' ', recording.Signals.Select(signal => signal.Role));
}
