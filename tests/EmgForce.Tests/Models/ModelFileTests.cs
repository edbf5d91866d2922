using System.Buffers.Binary;
using System.Reflection;
using System.Runtime.CompilerServices;
using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Dsp;
using EmgForce.Models;
using EmgForce.Simulation;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Models;

[TestClass]
public class ModelFileTests
{
    public static IEnumerable<string> Kinds => Trainer.Kinds;

    public static byte[] WithRightChecksum(byte[] file)
    {
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(^4), Crc32.Append(0, file, 0, file.Length - 4));
        return file;
    }

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void WritesBackWhatItRead(string kind)
    {
        byte[] file = Samples.Trained(kind).Model.Bytes;
        CollectionAssert.AreEqual(file, ModelFile.Write(ModelFile.Read(file)));
    }

    [TestMethod]
    public void ACopyKeepsEveryField()
    {
        var model = (Model)RuntimeHelpers.GetUninitializedObject(typeof(Model));
        FieldInfo[] fields = typeof(Model).GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
        foreach (FieldInfo field in fields)
        {
            Type type = field.FieldType == typeof(Regressor) ? typeof(Network) : field.FieldType;
            field.SetValue(model, type.IsArray ? Array.CreateInstanceFromArrayType(type, 1)
                : type.IsPrimitive ? Convert.ChangeType(1, type, null)
                : RuntimeHelpers.GetUninitializedObject(type));
        }

        Model copy = model.With();
        Assert.IsEmpty(fields.Where(field => !field.GetValue(model)!.Equals(field.GetValue(copy))).Select(field => field.Name));
    }

    [TestMethod]
    public void EveryCutAndEveryFlippedByteIsRefused()
    {
        byte[] file = Samples.Trained("loglinear").Model.Bytes;
        for (int at = 0; at < file.Length; at++)
        {
            byte[] damaged = [.. file];
            damaged[at] ^= (byte)(1 << (at % 8));
            Assert.DoesNotContain("newer", Assert.Throws<BadDataException>(() => ModelFile.Read(damaged)).Message);
            Assert.Throws<BadDataException>(() => ModelFile.Read(file[..at]));
        }
    }

    [TestMethod]
    public void AFilterOrALayerThatCouldOverflowIsRefused()
    {
        Model sound = UntrainedPipeline.For(new FrontEndSetup { Channels = 1, RateHz = 250 });
        string Refusal(SignalPlan signal, Regressor regressor) => Assert.Throws<BadDataException>(
            () => ModelFile.Read(ModelFile.Write(new Model(signal, sound.Inputs, regressor, sound.Shaping, [])))).Message;

        FilterSection[] ringing = [sound.Signal.Sections[0], new(SectionKind.Notch, 0, FilterSection.One)];
        Assert.Contains("unstable", Refusal(new SignalPlan(250, 12, ringing, [0], sound.Signal.SumMask), sound.Regressor));
        Assert.Contains("overflow", Refusal(sound.Signal, new Network([new DenseLayer([1], [int.MaxValue], 0)])));
    }

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void NonsenseUnderARightChecksumIsRefusedOrRunsWithinLimits(string kind)
    {
        var random = new Random(5);
        int accepted = 0, trials = Needs.FullChecks ? 3000 : 200;
        for (int trial = 0; trial < trials; trial++)
        {
            byte[] file = [.. Samples.Trained(kind).Model.Bytes];
            file[random.Next(10, trial % 2 == 0 ? 150 : file.Length)] = (byte)random.Next(256);
            Model model;
            try
            {
                model = new TrainedModel(WithRightChecksum(file)).Model;
            }
            catch (BadDataException)
            {
                continue;
            }

            accepted++;
            int[] noise = [.. Enumerable.Range(0, 600).Select(_ => random.Next(-1 << 23, 1 << 23))];
            foreach (Decision decision in Replay.Run(model, [.. Enumerable.Repeat(noise, model.Signal.Channels)]))
            {
                Assert.IsTrue(decision.Commands.All(command => Math.Abs(command) <= Effort.Full));
                Assert.IsTrue(decision.Estimates.All(estimate => Math.Abs(estimate) <= Effort.Limit));
            }
        }

        Assert.IsInRange(1, trials - 1, accepted);
    }
}
