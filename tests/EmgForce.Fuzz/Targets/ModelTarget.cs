using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Simulation;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Control.Linking;
using EmgForce.Training;

namespace EmgForce.Fuzz.Targets;

/// <summary>A board's model file. One that loads is run by the whole controller, on noise that grows to full scale.</summary>
internal sealed class ModelTarget() : Target("model", "EmgForce.Models", "EmgForce.Dsp", "EmgForce.Control", "EmgForce.Binary")
{
    private const int Hops = 24;

    public override IEnumerable<byte[]> Seeds()
    {
        Recording Session(bool armMoves) =>
            SyntheticRecording.Make(CueScript.Singles(1), 1, 250, new WearerSettings { Channels = 4, ArmMoves = armMoves });
        byte[] Train(string kind, Recording session) => Trainer.Train([session], new TrainingOptions { Kind = kind }, _ => { }).Model.Bytes;
        Recording still = Session(armMoves: false);
        return [LinkModels.Make().Bytes, Train("ridge", Session(armMoves: true)), .. Trainer.Kinds.Select(kind => Train(kind, still))];
    }

    public override void Mend(byte[] input) => MendEnvelope(input);

    public override bool Accepts(byte[] input, string path) => Passes(path, () => Run(TrainedModel.Load(Save(path, input))));

    private static void Run(TrainedModel trained)
    {
        Model model = trained.Model;
        byte[] written = ModelFile.Write(model);
        CollectionAssert.AreEqual(written, ModelFile.Write(ModelFile.Read(written)));
        Assert.IsTrue(trained.Description.Targets.All(target => double.IsFinite(target.ValueOf(Effort.Limit))), "An estimate overflows.");

        var random = new Random(1);
        int hop = model.Signal.HopSamples;
        int[] noise = [.. Enumerable.Range(0, Hops * hop).Select(at => random.Next(-1 << 23, 1 << 23) >> (at / hop < Hops - 4 ? 12 : 0))];
        foreach (Decision decision in Replay.Run(
            model, [.. Enumerable.Repeat(noise, model.Signal.Channels)], (sample, reading) => Array.Fill(reading, sample * 97 % 4000)))
        {
            Assert.IsTrue(decision.Commands.All(command => Math.Abs(command) <= Effort.Full), "A command is out of range.");
            Assert.IsTrue(decision.Estimates.All(estimate => Math.Abs(estimate) <= Effort.Limit), "An estimate is out of range.");
        }
    }
}
