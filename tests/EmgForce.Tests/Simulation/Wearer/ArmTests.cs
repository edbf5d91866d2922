using System.Numerics;
using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Recordings;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EmgForce.Tests.Simulation.Wearer;

[TestClass]
public sealed class ArmTests
{
    private static readonly WearerSettings Clean = new() { HumMicrovolts = 0, OffsetMillivolts = 0 };
    private static readonly WearerSettings Roaming = Clean with { ArmMoves = true };

    [TestMethod]
    [DataRow(0, 0, 2, 1)]
    [DataRow(0, 90, 1, 1)]
    [DataRow(0, 180, 2, -1)]
    [DataRow(-90, 0, 0, -1)]
    public void ASetPostureIsReachedAndHeld(int elevation, int roll, int axis, int g)
    {
        SyntheticWearer wearer = new(seed: 1, rateHz: 200, Roaming) { Posture = new Posture(elevation, roll) };
        double[] felt = new double[9];
        Microvolts(wearer, seconds: 6);
        wearer.Motion.Read(felt);
        Assert.AreEqual(g, felt[axis], 0.02);
        Assert.IsLessThan(0.5, felt[3..6].Max(Math.Abs));
    }

    [TestMethod]
    [DataRow(91.0)]
    [DataRow(double.NaN)]
    public void AnImpossiblePostureIsRefused(double elevation) =>
        Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => new SyntheticWearer(1, 200).Posture = new Posture(elevation, 0));

    [TestMethod]
    public void HoldingTheHandUpLoadsTheMusclesAgainstGravity()
    {
        const int OverFlexors = 0, OverExtensors = 4;
        double[] Holding(Posture? posture) => Microvolts(new SyntheticWearer(1, 1000, Clean) { Posture = posture }, seconds: 4);
        double[] lying = Holding(null), palmDown = Holding(new(0, 0)), palmUp = Holding(new(0, 180));

        Assert.IsGreaterThan(5 * lying[OverExtensors], palmDown[OverExtensors]);
        Assert.IsGreaterThan(2 * palmUp[OverExtensors], palmDown[OverExtensors]);
        Assert.IsGreaterThan(2 * palmDown[OverFlexors], palmUp[OverFlexors]);
    }

    [TestMethod]
    public void TheRateExplainsHowTheFieldTurns()
    {
        IReadOnlyList<Signal> imu = SyntheticRecording.Make(CueScript.Combinations(1), 1, 200, Roaming).WithRole(SignalRole.Imu);
        Vector3 At(int first, int sample) => new([.. imu.Skip(first).Take(3).Select(signal => signal.Samples[sample])]);
        double largestTurn = 0;
        for (int start = 0; start + 50 < imu[0].Samples.Length; start += 50)
        {
            Vector3 field = At(6, start);
            for (int sample = start + 1; sample <= start + 50; sample++)
            {
                Vector3 turn = At(3, sample) * float.DegreesToRadians(0.01f);
                field = Vector3.Transform(field, Quaternion.CreateFromAxisAngle(Vector3.Normalize(turn), -turn.Length()));
                Assert.IsInRange(0.3, 2, At(0, sample).Length());
            }

            Assert.IsLessThan(0.025, Vector3.Distance(field, At(6, start + 50)));
            largestTurn = Math.Max(largestTurn, Vector3.Distance(field, At(6, start)));
        }

        Assert.IsGreaterThan(0.3, largestTurn);
    }

    [TestMethod]
    public void OnlyAMovingArmIsRecordedAndReadersKnowItsLabels()
    {
        CueScript script = CueScript.Combinations(1);
        Assert.IsEmpty(SyntheticRecording.Make(script, 1, 250).WithRole(SignalRole.Imu));
        IReadOnlyList<Signal> imu = SyntheticRecording.Make(script, 1, 250, Roaming).WithRole(SignalRole.Imu);
        Assert.IsTrue(imu.All(signal => Math.Abs(signal.Seconds - script.Seconds) < 0.011 && signal.Samples[^1] != 0));

        string header = string.Join(',', imu.Select(signal => signal.Label)), row = ",1,2,3,4,5,6,7,8,9\n";
        Assert.HasCount(9, Reading.Of($"time_s,{header}\n0{row}0.01{row}0.02{row}").WithRole(SignalRole.Imu));
    }

    [TestMethod]
    public void MovementMisleadsADecoderUnlessItHasTheImu()
    {
        double still = Error(Clean, withImu: false), blind = Error(Roaming, withImu: false);
        double seeing = Error(Roaming, withImu: true);
        Console.WriteLine($"RMS error: still {still:F3}, moving {blind:F3}, moving with the IMU {seeing:F3}");
        Assert.IsGreaterThan(1.5 * still, blind);
        Assert.IsLessThan(blind * 2 / 3, seeing);
    }

    /// <summary>Of least squares on 200 ms amplitudes, fitted to one recording and scored on another.</summary>
    private static double Error(WearerSettings settings, bool withImu)
    {
        (Matrix<double> X, Matrix<double> Y) Table(int seed)
        {
            Recording recording = SyntheticRecording.Make(CueScript.Singles(seed, passes: 3), seed, 1000, settings);
            IEnumerable<double[]> Columns(SignalRole role, Func<float[], double> summary) =>
                recording.WithRole(role).Select(signal => signal.Samples.Chunk((int)signal.RateHz / 5).Select(summary).ToArray());
            double[][] emg = [.. Columns(SignalRole.Emg, window => window.RootMeanSquare())];
            IEnumerable<double[]> motion = withImu ? Columns(SignalRole.Imu, window => window.Mean()) : [];
            double[] ones = [.. emg[0].Select(_ => 1.0)];
            IEnumerable<double[]> roots = emg.Select(column => column.Select(Math.Sqrt).ToArray());
            return (Matrix<double>.Build.DenseOfColumnArrays([.. emg, .. roots, .. motion, ones]),
                Matrix<double>.Build.DenseOfColumnArrays(Columns(SignalRole.Target, window => window.Mean())));
        }

        var (train, test) = (Table(1), Table(2));
        return (test.X * train.X.Solve(train.Y) - test.Y).Enumerate().RootMeanSquare();
    }

    /// <summary>Each channel's RMS over the second half.</summary>
    private static double[] Microvolts(SyntheticWearer wearer, int seconds)
    {
        double[] volts = new double[wearer.Channels], squares = new double[wearer.Channels];
        int half = seconds * wearer.RateHz / 2;
        for (int frame = -half; frame < half; frame++)
        {
            wearer.Next(volts);
            for (int channel = 0; frame >= 0 && channel < volts.Length; channel++)
            {
                squares[channel] += volts[channel] * volts[channel];
            }
        }

        return [.. squares.Select(sum => 1e6 * Math.Sqrt(sum / half))];
    }
}
