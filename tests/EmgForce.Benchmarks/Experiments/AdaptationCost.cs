using EmgForce.Control.Calibration.Learning;
using EmgForce.Dsp;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Simulation.Metering;
using EmgForce.Training;

namespace EmgForce.Benchmarks.Experiments;

/// <summary>
/// The IL instructions that one adaptation executes beside an accelerator, and what its summary of the data takes of nanoCLR's heap.
/// </summary>
internal sealed record AdaptationCost(long PerHop, long Afterwards, long WorstStep, long SummaryBytes)
{
    /// <summary>With <paramref name="fromNothing"/>, it builds a first model on the given one's filters.</summary>
    public static AdaptationCost Of(TrainedModel model, Recording recording, bool fromNothing = false)
    {
        using var context = new MeteredContext();
        long[] counts = (long[])context.Invoke(Count, model.Bytes, recording, fromNothing)!;
        return new AdaptationCost(counts[0], counts[1], counts[2], counts[3]);
    }

    private static long[] Count(byte[] bytes, Recording recording, bool fromNothing)
    {
        var model = new TrainedModel(bytes);
        (HopSums Sums, int[]? Efforts, int[]? Imu)[] hops = Adapting.Hops(model, recording, _ => { });
        var kernel = new UnchargedKernel();
        long Charged() => Executed.Instructions - kernel.Instructions;
        Adaptation adaptation = fromNothing
            ? new(model.Model, model.Description.MainsHz, [.. model.Description.Targets.Select(target => target.Name)])
            : new(model.Model, kernel);
        int Heap(object root) => NanoHeap.BytesOf(root, MeteredContext.Libraries());
        long start = Executed.Instructions, worst = 0;
        Array.ForEach(hops, hop => adaptation.Observe(hop.Sums, hop.Efforts!, hop.Imu));
        long observed = Executed.Instructions, summaryBytes = Heap(adaptation) - Heap(model.Model);
        for (bool done = false; !done;)
        {
            long before = Charged();
            done = adaptation.Step();
            worst = Math.Max(worst, Charged() - before);
        }

        return [(observed - start) / hops.Length, Charged() - observed, worst, summaryBytes];
    }

    private sealed class UnchargedKernel : ILayerKernel
    {
        private readonly PlainKernel _plain = new();

        public long Instructions { get; private set; }

        public void Run(DenseLayer layer, int[] inputs, int[] outputs, bool tanh, int low, int high)
        {
            long before = Executed.Instructions;
            _plain.Run(layer, inputs, outputs, tanh, low, high);
            Instructions += Executed.Instructions - before;
        }
    }
}
