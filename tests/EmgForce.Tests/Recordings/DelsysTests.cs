using EmgForce.Recordings;
using static EmgForce.Tests.Recordings.ExportBuilder;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class DelsysTests
{
    private const string Opening = "Application:, Trigno Discover (9)\nDate/Time:, 4/12/2022 5:23:09 PM\nCollection Length (seconds):, 1\n";

    [TestMethod]
    public void DiscoverColumnsKeepTheirOwnRatesAndLengths() => Assert.AreEqual("""
        wrist: EMG 1|Emg|mV|1259.2593|0.25 -0.75 1.5 2.5
        wrist: ACC X|Imu|G|148.1481|1
        EMG 2: EMG 1|Emg|mV|1259.2593|-0.5 0.125 0.0625 4
        EMG 2: GYRO X|Imu|deg/s|148.1481|10.5
        load: Analog 1|Target|V|518.5185|2 2.5
        """, Reading.Of(Discover).Describe());

    [TestMethod]
    public void EarlyDiscoverRatesAreRestoredAndSerialsTellTwinsApart() => Assert.AreEqual("""
        Avanti (1): EMG 1|Emg|mV|1259.2593|1 2
        Avanti (2): EMG 1|Emg|mV|2000|3 4
        EKG (3) 5: EMG 1|Other|mV|1000|5 6
        """, Reading.Of(Opening + """
        Avanti (1), Avanti (2), EKG (3) 5 (4),
        sensor mode: 55, sensor mode: 55, sensor mode: 55,
        EMG 1 (1259Hz), EMG 1 (2000Hz), EMG 1 (1000Hz),
        1, 3, 5
        2, 4, 6
        """).Describe());

    [TestMethod]
    public void LaterDiscoverHasTimesPeriodsMarkersAndUnevenChannels()
    {
        Recording recording = Reading.Of(Opening + """
            arm (1), , HR Strap  (6)
            sensor mode: 40, , sensor mode: 0
            EMG 1 Time Series (s), EMG 1 (mV), Heart Rate Time Series (s), Heart Rate (BPM)
            , 2000 Hz, , -1 Hz
            , 0.0005 s, , -1 s, , Type, Name, Label, Time (s), , Pair
            0, 0.5, 0.25, 70, , General, E1, lift, 0.001, ,
            0.0005, 1.5, 2.25, 72,
            0.001, 2.5, , ,
            """);
        Assert.AreEqual("arm: EMG 1|Emg|mV|2000|0.5 1.5 2.5\nHR Strap: Heart Rate|Other|BPM|0.5|70 72", recording.Describe());
        Assert.AreEqual(new Annotation(0.001, 0, "lift"), recording.Annotations.Single());
    }

    [TestMethod]
    [DataRow(",,")]
    [DataRow(",0,0")]
    [DataRow("")]
    public void EmgWorksColumnsEndWhereTheirSamplesDo(string ending) => Assert.AreEqual(
        "Biceps: EMG 1|Emg|V|1259.259|0.25 -0.5 0.125 0.75\nBiceps: ACC.X 1|Imu|g|148.1481|1.5 0.5",
        Reading.Of(EmgWorks.Replace(",,", ending)).Describe());

    [TestMethod]
    public void EmgWorksCountsBeyondTheFileAreNoted() =>
        Reading.Of(EmgWorks.Replace("points: 4", "points: 999999999999")).Noted("has 4 of the 999999999999 samples");

    [TestMethod]
    public void AColumnThatKeptItsPointsAmongDecimalCommasIsRead() => Assert.Contains("arm: EMG 1|Emg||1000|0.25 -1.5E-05",
        Reading.Of("X[s];arm: EMG 1;X[s];arm: ACC.X 1\n0,0;0.25;0,0;1,5\n0,001;-1.5e-05;0,01;2,5\n").Describe());

    [TestMethod]
    public void WithoutLabelLinesTheTimesGiveTheRates()
    {
        Recording recording = Reading.Of(EmgWorks[EmgWorks.IndexOf("X[s]", StringComparison.Ordinal)..]);
        Assert.AreEqual("1259.259 148.148", string.Join(' ', recording.Signals.Select(signal => signal.RateHz)));
    }

    [TestMethod]
    public void ASpoiltTimeHeadingLeavesItsChannelWithoutARate() => Reading.Refused(
        () => Reading.Of("X[s]\"\",\"Biceps: EMG 1\",X[s],\"Biceps: ACC.X 1\"\n0.0,0.25,0.0,1.5\n0.001,-0.5,0.5,0.5\n"), "no rate");

    [TestMethod]
    public void ASharedTimeColumnOverrulesTheStatedRates()
    {
        string labels = EmgWorks[..EmgWorks.IndexOf("X[s]", StringComparison.Ordinal)];
        Recording recording = Reading.Of(labels + "X[s],Biceps: EMG 1,Biceps: ACC.X 1\n0,1,4\n0.0007941176,2,5\n0.001588235,3,6\n");
        Assert.Contains("Biceps: ACC.X 1|Imu|g|1259.259|4 5 6", recording.Describe());
    }
}
