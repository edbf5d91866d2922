using EmgForce.Recordings;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Training.Signals;

[TestClass]
public sealed class MotionSignalsTests
{
    private readonly List<string> _notes = [];

    [TestMethod]
    [DataRow("Acc X,Acc Y,Acc Z", "Gyro X,Gyro Y,Gyro Z")]
    [DataRow("AccX,AccY,AccZ", "GYRX,GYRY,GYRZ")]
    [DataRow("ax,ay,az", "gx,gy,gz")]
    [DataRow("imu_accel_x,imu_accel_y,imu_accel_z", "x gyroscope,y gyroscope,z gyroscope")]
    [DataRow("Accel Channel 0,Accel Channel 1,Accel Channel 2", "gyr1,gyr2,gyr3")]
    [DataRow("IMU 1,IMU 2,IMU 3", "IMU 4,IMU 5,IMU 6")]
    public void CommonLabelsAreUnderstood(string accelerometer, string gyroscope)
    {
        string reading = Read(Triple(gyroscope, "deg/s", 1, 2, 3), Triple(accelerometer, "g", 0.1, 0.2, -0.9));
        Assert.AreEqual("100 200 -900 10 20 30", reading);
        Assert.IsEmpty(_notes);
    }

    [TestMethod]
    public void UnitsAreConvertedAxesOrderedAndRangesKept() => Assert.AreEqual(
        "-8000 0 1000 573 20000 0 200 -440 4000",
        Read(Triple("Acc Z,Acc Y,Acc X", "m/s²", 9.80665, 0, -1e30), Triple("gx,gy,gz", "rad/s", 1, 100, 0),
            Triple("Mag X,Mag Y,Mag Z", "µT", 20, -44, 1000)));

    [TestMethod]
    public void RawCountsAreScaledByGravityAndAMissingGyroscopeReadsZero()
    {
        Assert.AreEqual("600 0 -800 0 0 0", Read(Triple("ax,ay,az", "", 3000, 0, -4000)));
        Assert.Contains("5000 is taken as 1 g", string.Concat(_notes));
        Assert.Contains("reads 0", string.Concat(_notes));
    }

    [TestMethod]
    public void SensorsAreNotMixed()
    {
        Assert.AreEqual("1000 0 0 10 10 10", Read(
            Triple("ACC.X 1,ACC.Y 1,ACC.Z 1", "g", 1, 0, 0), Triple("GYRO.X 2,GYRO.Y 2,GYRO.Z 2", "dps", 2, 2, 2),
            Triple("ACC.X 2,ACC.Y 2,ACC.Z 2", "g", 0, 1, 0), Triple("GYRO.X 1,GYRO.Y 1,GYRO.Z 1", "dps", 1, 1, 1)));
        Assert.Contains("2 accelerometers", _notes.Single());
    }

    [TestMethod]
    [DataRow("Acc X,Acc Y", 1)]
    [DataRow("Quat X,Quat Y,Quat Z", 1)]
    [DataRow("Acc X,Acc Y,Acc Z", 0)]
    public void WithoutALiveAccelerometerTheImuIsLeftOutAndSaidToBe(string labels, double value)
    {
        Assert.IsNull(From([]));
        Assert.IsNull(From(Triple(labels, "", value, value, value)));
        Assert.Contains("not used", _notes.Single());
    }

    [TestMethod]
    [DataRow(-1, 0)]
    [DataRow(0.2899, 28)]
    [DataRow(0.29, 29)]
    [DataRow(1e12, 99)]
    public void NoSampleComesFromTheFuture(double timeS, int sample)
    {
        float[] ramp = [.. Enumerable.Range(0, 100).Select(index => (float)index)];
        int[] reading = new int[9];
        From([.. "XYZ".Select(axis => new Signal($"Acc {axis}", SignalRole.Imu, "mg", 100, ramp))]).Read(timeS, reading);
        Assert.AreEqual(sample, reading[0]);
    }

    private static Signal[] Triple(string labels, string unit, params double[] values) =>
        [.. labels.Split(',').Zip(values, (label, value) => new Signal(label, SignalRole.Imu, unit, 100, [(float)value]))];

    private MotionSignals From(Signal[] signals) => MotionSignals.From(new Recording("arm.csv", signals), _notes.Add);

    private string Read(params Signal[][] triples)
    {
        MotionSignals motion = From([.. triples.SelectMany(triple => triple)]);
        int[] reading = new int[motion.Count];
        motion.Read(0, reading);
        return string.Join(' ', reading);
    }
}
