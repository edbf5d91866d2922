using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using EmgForce.Training.Health;

namespace EmgForce.Tests.Training.Health;

[TestClass]
public sealed class DisturbanceFindingTests
{
    [TestMethod]
    [DataRow("other-mains", 1000, 60.0, "mains hum")]
    [DataRow("other-mains", 250, 60.0, "mains hum")]
    [DataRow("drifted-mains", 1000, 49.0, "off its frequency")]
    [DataRow("phone", 1000, 216.7, "phone")]
    [DataRow("phone", 2000, 216.7, "phone")]
    [DataRow("sweep", 1000, null, "wanders between")]
    public void InterferenceIsNamedWithItsFrequencyAndOnset(string fault, int rateHz, double? hz, string words)
    {
        foreach (bool working in (bool[])[false, true])
        {
            Finding finding = Assert.ContainsSingle(HealthCheck.Misleading(Record($"{fault}@6", rateHz, working)));
            Assert.AreEqual(FindingKind.Interference, finding.Kind);
            Assert.Contains(words, finding.Message);
            Assert.AreEqual(hz ?? 0, finding.FrequencyHz ?? 0, 0.21, finding.Message);
            Assert.AreEqual(6, finding.FromS.Value, 1.5, finding.Message);
        }
    }

    [TestMethod]
    [DataRow(12.5)]
    [DataRow(35.0)]
    [DataRow(83.0)]
    public void PulsesOnOneChannelAreNamedByTheirRate(double hz)
    {
        Recording clean = Record("clench@99", 1000, working: false);
        float Pulse(int n) => (float)(400 * Math.Exp(-Math.Pow(((n * hz / 1000 % 1) - 0.5) * 1000 / hz / 1.2, 2)));
        Recording pulsed = clean.With(SignalRole.Emg, each => each == clean.Signals[2] ? each.Map((value, n) => value + Pulse(n)) : each);
        Finding finding = Assert.ContainsSingle(HealthCheck.Of(pulsed).Where(found => found.Kind == FindingKind.Interference));
        Assert.AreEqual(hz, finding.FrequencyHz.Value, 0.21, finding.Message);
        Assert.Contains("pulses", finding.Message);
    }

    [TestMethod]
    public void SweatIsNoise()
    {
        Finding finding = Assert.ContainsSingle(HealthCheck.Misleading(Record("sweat@6", 1000, working: false)));
        Assert.AreEqual(FindingKind.Noise, finding.Kind);
        Assert.AreEqual(6, finding.FromS.Value, 1.5);
    }

    [TestMethod]
    public void MuscleIsNoInterferenceAndAMotionNoNoise()
    {
        Assert.IsEmpty(HealthCheck.Misleading(Record("unfamiliar-activity@6", 1000, working: false)));
        Assert.DoesNotContain(FindingKind.Interference, HealthCheck.Of(Record("clench@6", 1000, working: false)).Select(each => each.Kind));
    }

    private static Recording Record(string faultText, int rateHz, bool working)
    {
        var fault = InjectedFault.Parse(faultText);
        var faults = new FaultSchedule();
        faults.Add(fault, 0);
        var wearer = new LiveWearer { Script = working ? CueScript.Singles(1) : null };
        var electrodes = new FaultyElectrodes(wearer, faults, new FrontEndSetup { Channels = 8, MainsHz = 50 }, seed: 1);
        int samples = 16 * rateHz;
        Signal[] emg = [.. Enumerable.Range(1, 8).Select(n => new Signal($"EMG {n}", SignalRole.Emg, "uV", rateHz, new float[samples]))];
        double[] volts = new double[emg.Length];
        for (int sample = 0; sample < samples; sample++)
        {
            faults.Update(sample * 1_000_000L / rateHz);
            wearer.Stray(faults[FaultKind.UnfamiliarActivity] / 100.0, faults[FaultKind.Clench] / 100.0);
            electrodes.Sample(sample, rateHz, volts);
            for (int channel = 0; channel < emg.Length; channel++)
            {
                emg[channel].Samples[sample] = (float)(1e6 * volts[channel]);
            }
        }

        return new Recording(faultText, emg);
    }
}
