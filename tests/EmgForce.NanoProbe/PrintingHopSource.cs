using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.NanoProbe;

/// <summary>Prints each hop's sums and features, where a small difference shows before rounding can hide it.</summary>
internal sealed class PrintingHopSource(IHopSource source, Model model, LineWriter print) : IHopSource
{
    private readonly FeatureBank _features = new(model.Features, model.Signal.Channels, model.Scaling, model.SettleHops);
    private readonly int[] _inputs = new int[model.Regressor.InputCount];

    public void Start(SignalPlan plan) => source.Start(plan);

    public bool Step() => source.Step();

    public HopSums? Peek() => source.Peek();

    public void Release()
    {
        HopSums sums = source.Peek()!;
        while (!_features.Step(sums, _inputs))
        {
        }

        print("sums" + Text.Of(sums.Values));
        print("features" + Text.Of(_inputs));
        source.Release();
    }
}
