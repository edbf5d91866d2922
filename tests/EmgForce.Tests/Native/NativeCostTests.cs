using System.Runtime.Intrinsics.X86;
using EmgForce.Dsp;
using EmgForce.Models;
using EmgForce.Tests.Nano;
using EmgForce.Tests.Support;
using EmgForce.Training.Fitting;

namespace EmgForce.Tests.Native;

/// <summary>
/// The core's benchmark, in host instructions counted by callgrind, on synthetic noise at 16 channels and 2 kSPS.
/// Counts do not depend on the machine's load, so they are held to their bounds.
/// </summary>
[TestClass]
public sealed class NativeCostTests
{
    private const int Hops = 40;
    private static readonly SignalPlan Plan = CoreSignal.FullPlan();
    private static readonly int HopChannelSamples = Plan.HopSamples * Plan.Channels;
    private static readonly string[] Chain = ["emg_push_frame", "emg_take_hop"];
    private static readonly Lazy<string> Scalar = new(() => CoreScript.BuildHarness("scalar", "-O3", "-fno-tree-vectorize"));

    private readonly Random _random = new(6);

    public TestContext TestContext { get; set; }

    [TestMethod]
    public void AChainOfSixSectionsCostsAtMost100PerChannelSampleWithAvx2()
    {
        Assert.HasCount(6, Plan.Sections);
        var script = new CoreScript();
        script.AddFeatures(FeatureSets.MultiScale(new HopTiming(0.025, Lean: false)), Play(script));
        Cost("chain, SSE2", script, CoreScript.Optimised.Value, Chain);
        Cost("chain, scalar", script, Scalar.Value, Chain);
        Cost("7 features", script, CoreScript.Optimised.Value, "emg_update_features");
        if (!Avx2.IsSupported)
        {
            Assert.Inconclusive("The bound needs a processor with AVX2.");
        }

        Assert.IsLessThanOrEqualTo(100, Cost("chain, AVX2", script, CoreScript.BuildHarness("avx2", "-O3", "-mavx2"), Chain));
    }

    [TestMethod]
    public void EachSectionIsNoDearerThanTheTextbooks()
    {
        double Section(string name, string function, CoreCall call, Array[] arrays)
        {
            var script = new CoreScript();
            script.Add(call, arrays);
            return Report(name, (double)script.Count(Scalar.Value, function) / Plan.HopSamples);
        }

        double Own(string name, FilterSection section, int saturating) => Section(
            name, "emg_run_sections", CoreCall.Section,
                [new long[4], new long[Plan.HopSamples], new[] { (int)section.Kind, section.A1, section.A2, saturating }]);
        double textbook =
            Section("textbook biquad", "textbook_biquad", CoreCall.Textbook, [new int[4], new int[Plan.HopSamples], new int[5]]);
        Own("saturating section", Plan.Sections[1], 1);
        foreach (FilterSection section in Plan.Sections.DistinctBy(section => section.Kind))
        {
            Assert.IsLessThanOrEqualTo(textbook, Own(section.Kind.ToString(), section, 0));
        }
    }

    [TestMethod]
    public void ALayerCostsAtMostTwoPerWeight()
    {
        var layer = new DenseLayer(new short[128 * 32], new int[32], 10);
        var script = new CoreScript();
        script.Add(CoreCall.Layer,
            [layer.Weights, layer.Biases, new int[layer.Columns], new int[layer.Rows], new[] { layer.Shift, 1, 0, 0 }]);

        // Toggling again leaves out the building of the tables.
        double PerWeight(string harness) => (double)script.Count(harness, "emg_layer", "emg_get_tables") / layer.Weights.Length;
        Report("layer per weight, scalar", PerWeight(Scalar.Value));
        Assert.IsLessThanOrEqualTo(2, Report("layer per weight", PerWeight(CoreScript.Optimised.Value)));
    }

    [TestMethod]
    public void TheInterpreterNeedsAtLeast40TimesAsMany()
    {
        // The difference between two runs leaves out loading and set-up.
        double interpreted = Report("interpreter", (double)(Interpret(3) - Interpret(1)) / (2 * HopChannelSamples));
        var script = new CoreScript();
        Play(script);
        Assert.IsGreaterThanOrEqualTo(40, Report("ratio to scalar", interpreted / Cost("chain, scalar", script, Scalar.Value, Chain)));
    }

    private List<HopSums> Play(CoreScript script) => new CoreSignal(script, Plan).Play(Hops, (_, _) => _random.Next(-20_000, 20_000));

    private double Cost(string name, CoreScript script, string harness, params string[] functions) =>
        Report(name, (double)script.Count(harness, functions) / (Hops * HopChannelSamples));

    private double Report(string name, double figure)
    {
        TestContext.WriteLine($"{name}: {figure:N1}");
        return figure;
    }

    private static long Interpret(int hops)
    {
        var clr = new NanoClr();
        using var scratch = new Scratch();
        string sections = string.Join(
            ", ", Plan.Sections.Select(section => $"new FilterSection(SectionKind.{section.Kind}, {section.A1}, {section.A2})"));
        File.WriteAllText(scratch["Chain.cs"], $$"""
            using EmgForce.Dsp;

            static class Chain
            {
                static void Main()
                {
                    const int Channels = {{Plan.Channels}}, Hop = {{Plan.HopSamples}}, Stride = 3 * Channels;
                    byte[] frames = new byte[Hop * Stride];
                    for (int at = 0, noise = 1; at < frames.Length; at += 3)
                    {
                        frames[at + 1] = (byte)((noise = noise * 75 % 65537) >> 8);
                        frames[at + 2] = (byte)noise;
                    }

                    int[] thresholds = new int[Channels];
                    var plan = new SignalPlan({{Plan.RateHz}}, Hop, new[] { {{sections}} }, thresholds, {{Plan.SumMask}});
                    long[] values = new HopSums(Channels).Values;
                    for (int channel = 0; channel < Channels; channel++)
                    {
                        thresholds[channel] = {{Plan.Thresholds[0]}};
                        var filter = new ChannelFilter(plan, channel);
                        for (int hop = 0; hop < {{hops}}; hop++)
                        {
                            filter.Run(frames, 3 * channel, frames.Length + (3 * channel), Stride);
                            filter.EndHop(values);
                        }
                    }

                    System.Console.WriteLine("DONE");
                }
            }
            """);
        string[] libraries = [.. NanoBuild.Libraries.Where(path => Path.GetFileName(path) == "EmgForce.Dsp.dll")];
        clr.Compile(scratch["EmgForce.NanoProbe.exe"], [scratch["Chain.cs"]], libraries);
        clr.Run([.. libraries, scratch["EmgForce.NanoProbe.exe"]], "DONE", CTools.Callgrind(scratch["profile"]));
        return CTools.Instructions(scratch["profile"]);
    }
}
