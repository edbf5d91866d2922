using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using EmgForce.Dsp;
using EmgForce.Simulation.Wearer;
using EmgForce.Training.Fitting;
using EmgForce.Training.Signals;

namespace EmgForce.Benchmarks;

/// <summary>The longest filter, every sum and the multi-scale features, on 8 channels at 1 kSPS and one core.</summary>
public class SignalSpeed : IMeasurement
{
    private const int RateHz = 1000;

    private BoardSignal _signal = null!;
    private InputPlan _inputs = null!;
    private SignalPlan _plan = null!;
    private readonly Feature[] _features = FeatureSets.MultiScale(new HopTiming(0.025, Lean: false));

    public string Name => "signal-speed";

    public void Run(string[] args)
    {
        ManualConfig config = ManualConfig.CreateEmpty().WithArtifactsPath(Path.Combine(Path.GetTempPath(), "emgforce-benchmarks"))
            .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
            .AddLogger(BenchmarkDotNet.Loggers.NullLogger.Instance);
        Summary summary = BenchmarkRunner.Run<SignalSpeed>(config);
        double signalS = CueScript.Singles(1).Seconds;
        Console.WriteLine($"{signalS * 1e9 / summary.Reports[0].ResultStatistics!.Median:0} times real time");
    }

    [GlobalSetup]
    public void Prepare()
    {
        var set = Training.TrainingSet.From([SyntheticRecording.Make(CueScript.Singles(1), 1, RateHz)], _ => { });
        _signal = set.Files[0].Emg;
        _plan = SignalDesign.Plan([_signal], new Mains(50, Evident: true, [100, 150, 250]), _features);
        _inputs = TrainingExamples.Prepare(SummedRecordings.Prepare(set, _plan), _features, learnsLosses: true).Inputs;
    }

    [Benchmark]
    public int Process() =>
        HopTable.Compute(_plan, _signal.Counts).Inputs(_inputs).Count();
}
