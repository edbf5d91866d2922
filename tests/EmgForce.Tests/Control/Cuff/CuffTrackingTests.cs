using EmgForce.Binary;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Commands;
using EmgForce.Control.Safety;
using EmgForce.Dsp;
using EmgForce.Models;
using EmgForce.Models.Cuff;
using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Control.Cuff;

/// <summary>The decoder and its command stages, on the synthetic wearer's sums.</summary>
[TestClass]
public sealed class CuffTrackingTests
{
    private const int Channels = 8, HopsPerS = 40;

    private static readonly Lazy<HopSums[]> Singles = new(() => Hops(Samples.Test));

    private static TrainedModel Trained => Samples.Trained("mlp").Model;

    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(3, 3)]
    [DataRow(6, -2)]
    public void ATurnIsFoundAndTheCommandsComeBack(int by, int reported)
    {
        Row[] rows = Play(Turned(Singles.Value, by)), unmoved = Play(Singles.Value);
        Assert.IsTrue(rows[(15 * HopsPerS)..].All(row => row.Cuff == new CuffReport(reported, 0, false)));
        Assert.IsGreaterThan(0.93, Agreement(rows, unmoved, fromS: 15));
        Assert.IsLessThan(0.6, Agreement(Play(Turned(Singles.Value, by), separate: true), unmoved, fromS: 15));
    }

    [TestMethod]
    public void AHalfTurnIsFound()
    {
        Recording dense = SyntheticRecording.Make(CueScript.Singles(2), 2, settings: new WearerSettings { Channels = 2 * Channels });
        Signal[] emg = [.. dense.WithRole(SignalRole.Emg)];
        Signal[] between = [.. emg[..Channels].Select((own, at) => own with { Samples = emg[(2 * at) + 1].Samples })];
        Assert.AreEqual(-0.5, Play(Hops(dense with { Signals = between }))[^1].Cuff.Turn, 0.26);
    }

    [TestMethod]
    public void ItGoesBackWhenTheCuffDoes()
    {
        Row[] rows = Play([.. Turned(Singles.Value, 2), .. Singles.Value]);
        int back = Singles.Value.Length;
        Assert.AreEqual(2, rows[back].Cuff.Turn);
        Assert.IsTrue(rows[(back + (30 * HopsPerS))..].All(row => row.Cuff == default && row.Hold != HoldReason.CuffMoved));
    }

    [TestMethod]
    [DataRow("singles")]
    [DataRow("pairs")]
    [DataRow("hum")]
    [DataRow("lifted")]
    [DataRow("weak")]
    public void AnUnturnedCuffIsLeftAlone(string condition)
    {
        HopSums[] hops = condition switch
        {
            "pairs" => Hops(SyntheticRecording.Make(CueScript.Combinations(3), 3)),
            "hum" => Hops(Samples.Test.With(SignalRole.Emg, signal => signal.Map((value, n) =>
                value + (signal.Label[^1] % 4 * 30 * MathF.Sin(n * 1.363f))))),
            "lifted" => Changed(Singles.Value, channel => channel, channel => channel == 2 ? 20 : 1, leadOff: 1 << 2),
            "weak" => Changed(Singles.Value, channel => channel, channel => channel == 2 ? 0.4 : 1),
            _ => Singles.Value,
        };
        Row[] rows = Play(hops);
        Assert.IsTrue(rows.All(row => row.Cuff is { Turn: 0, SwappedMask: 0 } && row.Hold != HoldReason.CuffMoved));
        Assert.AreSequenceEqual(Play(hops, separate: true).SelectMany(row => row.Commands), rows.SelectMany(row => row.Commands));
    }

    [TestMethod]
    public void OneMotionHoweverLongOnlyHoldsTheLimbAndThenAsksForARecalibration()
    {
        var script = CueScript.Singles(2);
        HopSums[] grasp = [.. Singles.Value.Where(hop => script.At(hop.LastSample / 1000.0).Grasp > 0.5)];
        Row[] rows = Play(Turned([.. Singles.Value[..HopsPerS], .. Enumerable.Repeat(grasp, 30).SelectMany(hops => hops)], 2));
        Assert.IsTrue(rows.All(row => row.Cuff.Turn == 0));
        Assert.IsTrue(rows[(4 * HopsPerS)..].All(row => row.Hold != HoldReason.None && row.Commands.All(command => command == 0)));
        Assert.AreEqual((HoldReason.CuffMoved, true), (rows[^1].Hold, rows[^1].Cuff.Misfits));
    }

    [TestMethod]
    public void AnElectrodeThatLiftsFromATurnedCuffCostsTheMuscleBeneathIt()
    {
        HopSums[] lifted = Changed(Singles.Value, channel => channel, _ => 1, leadOff: 1 << 1);
        var decoder = new Decoder(Trained.Model);
        Row[] rows = Play(Turned([.. Singles.Value, .. lifted], 3), decoder);
        Assert.AreEqual((1 << 4, 1 << 1), (decoder.Stage.LostMask, decoder.Stage.LostChannels));
        Assert.AreEqual(ChannelCondition.LeadOff, (ChannelCondition)decoder.Stage.Monitor.Conditions[4]);
        Assert.IsGreaterThan(0.93, Agreement(rows[lifted.Length..], Play(lifted), fromS: 2));
    }

    [TestMethod]
    [DataRow(0, 4)]
    [DataRow(2, 5)]
    public void SwappedLeadsAreNamedAndAllowedFor(int one, int other)
    {
        Row[] rows = Play(Changed(Singles.Value, channel => channel == one ? other : channel == other ? one : channel, _ => 1));
        Assert.Contains($"EMG {one + 1} and EMG {other + 1} seem to be swapped", rows[^1].Cuff.Sentences().Single());
        Assert.IsGreaterThan(0.93, Agreement(rows, Play(Singles.Value), fromS: 25));
    }

    [TestMethod]
    public void WhatNothingExplainsAsksForARecalibration()
    {
        Row[] rows = Play(Changed([.. Singles.Value, .. Singles.Value], channel => (channel / 2) + (4 * (channel % 2)), _ => 1));
        Assert.Contains(row => row.Cuff == new CuffReport(0, 0, Misfits: true), rows);
    }

    [TestMethod]
    public void FindingAndFollowingAllocateNothing() => Assert.AreEqual(0, Allocation.BytesOf(() =>
    {
        var decoder = new Decoder(Trained.Model);
        HopSums[] hops = Turned(Singles.Value, 1);
        Decode(decoder, hops[0]);
        return () =>
        {
            foreach (HopSums hop in hops)
            {
                Decode(decoder, hop);
            }

            Assert.IsTrue(decoder.Cuff.Map.IsMoved);
        };
    }));

    [TestMethod]
    public void AnyPatternsAndSumsLeaveATurnWithinTheRing()
    {
        var random = new Random(1);
        Patterns real = Trained.Model.Patterns;
        for (int trial = 0; trial < 40; trial++)
        {
            int most = 1 << (trial % 16);
            short[] Any(short[] like) => Array.ConvertAll(like, _ => (short)random.Next(-most, most));
            Model model = Trained.Model.With(patterns: new Patterns(real.Motions, Any(real.Efforts), Any(real.Values)));
            model.Ring = new RingPlan(100, 2 * Shape.One, 2 * Shape.One, 0);
            var decoder = new Decoder(model);
            foreach (HopSums hop in Changed(Singles.Value[..400], channel => (channel + trial) % Channels, _ => 1))
            {
                Decode(decoder, hop);
                Assert.IsInRange(-4, 4, CuffReport.From(decoder.Cuff.Report).Turn);
            }
        }
    }

    [TestMethod]
    public void ItsSettingsAreStoredAndChecked()
    {
        Model model = Trained.Model.With();
        model.Ring = new RingPlan(500, 100, 200, 300);
        RingPlan read = ModelFile.Read(ModelFile.Write(model)).Ring;
        Assert.AreEqual((500, 100, 200, 300), (read.BlockMs, read.Explained, read.Unexplained, read.Sure));
        model.Ring = new RingPlan(0, 100, 200, 300);
        Assert.Contains("turned cuff", Assert.ThrowsExactly<BadDataException>(() => ModelFile.Read(ModelFile.Write(model))).Message);
    }

    private static HopSums[] Hops(Recording recording) =>
        [.. HopTable.Compute(Trained.Model.Signal, Trained.Convert(recording, Samples.Ignore).Counts).Hops];

    private static HopSums[] Turned(HopSums[] hops, int by) => Changed(hops, channel => (channel + Channels - by) % Channels, _ => 1);

    /// <summary>Copies, in which each electrode has the sums of another, with its waveform length scaled.</summary>
    private static HopSums[] Changed(HopSums[] hops, Func<int, int> source, Func<int, double> gain, int leadOff = 0) =>
        Array.ConvertAll(hops, hop =>
        {
            var copy = new HopSums(Channels) { LastSample = hop.LastSample, LeadOffMask = leadOff };
            for (int at = 0; at < copy.Values.Length; at++)
            {
                int channel = at % Channels, from = source(channel);
                copy.Values[at] = (long)(hop.Values[at - channel + from] * (at / Channels == (int)SumKind.Length ? gain(channel) : 1));
                copy.LeadOffMask |= ((hop.LeadOffMask >> from) & 1) << channel;
            }

            return copy;
        });

    private static Row[] Play(HopSums[] hops, bool separate = false) => Play(hops, new Decoder(Trained.Model, separate));

    private static Row[] Play(HopSums[] hops, Decoder decoder)
    {
        var stages = CommandChain.For(decoder);
        int[] commands = new int[Trained.Model.Shaping.Length];
        return Array.ConvertAll(Changed(hops, channel => channel, _ => 1), hop =>
        {
            Decode(decoder, hop);
            return new Row(stages.Run(decoder.Estimates, commands), [.. commands], CuffReport.From(decoder.Cuff?.Report ?? 0));
        });
    }

    private static void Decode(Decoder decoder, HopSums hop)
    {
        decoder.Begin(hop, null);
        while (!decoder.Step())
        {
        }
    }

    /// <summary>Of the decisions in which the reference moves, the share in which every DoF goes the same way.</summary>
    private static double Agreement(Row[] rows, Row[] reference, int fromS) => rows.Zip(reference).Skip(fromS * HopsPerS)
        .Where(pair => pair.Second.Commands.Any(command => command != 0))
        .Average(pair => pair.First.Commands.Select(Math.Sign).SequenceEqual(pair.Second.Commands.Select(Math.Sign)) ? 1.0 : 0);

    private sealed record Row(HoldReason Hold, int[] Commands, CuffReport Cuff);
}
