using System.Security.Cryptography;
using EmgForce.Recordings;
using EmgForce.Research.Methods;
using EmgForce.Research.Methods.Neural;

namespace EmgForce.Fuzz.Targets;

/// <summary>A desktop model file. One that loads is given a short recording.</summary>
internal sealed class DesktopModelTarget() : Target("desktop-model", "EmgForce.Research", "EmgForce.Training")
{
    private const int RateHz = 250;
    private const int LargestSeedBytes = 100_000;

    private static readonly Lazy<Recording> Short = new(() => Session(seconds: 0.6));

    /// <summary>A model of one method, which need not be a good one.</summary>
    public static byte[] Seed(string kind)
    {
        (Conditioning conditioning, TrainingData data) = ConditioningDesign.Prepare([Session(seconds: 12)], new MethodOptions(), _ => { });
        IMethod method = MethodRegistry.Find(kind);
        IFitted fitted = method is NetworkMethod network
            ? network.Fit(data, network.Schedule with { Steps = 1 }, _ => { }, CancellationToken.None)
            : method.Fit(data, _ => { }, CancellationToken.None);
        return DesktopModelFile.Encode(new DesktopModel(kind, conditioning, fitted));
    }

    public override IEnumerable<byte[]> Seeds() => DesktopModel.Kinds.Select(Seed).Where(file => file.Length <= LargestSeedBytes);

    public override void Mend(byte[] input)
    {
        if (input.Length >= SHA256.HashSizeInBytes)
        {
            SHA256.HashData(input.AsSpan(..^SHA256.HashSizeInBytes), input.AsSpan(^SHA256.HashSizeInBytes));
        }
    }

    public override bool Accepts(byte[] input, string path) => Passes(path, () =>
    {
        var traces = DesktopModelFile.Load(Save(path, input)).Estimate(Short.Value with { Name = path }, _ => { });
        Assert.IsTrue(traces.All(trace => trace.Estimates.All(double.IsFinite)), "An estimate is not finite.");
    });

    private static Recording Session(double seconds)
    {
        var random = new Random(1);
        float[] force = [.. Enumerable.Range(0, (int)(seconds * RateHz)).Select(at => MathF.Max(0, MathF.Sin(at / 80f)))];
        Signal Emg(string label) =>
            new(label, SignalRole.Emg, "uV", RateHz, Array.ConvertAll(force, level => (5 + (200 * level)) * (random.NextSingle() - 0.5f)));
        return new Recording("synthetic", [Emg("a"), Emg("b"), new Signal("force", SignalRole.Target, "N", RateHz, force)]);
    }
}
