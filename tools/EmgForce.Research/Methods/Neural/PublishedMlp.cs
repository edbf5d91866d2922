namespace EmgForce.Research.Methods.Neural;

/// <summary>Kolodko 2020: four features a channel, ten tanh units, and 150 ms of output smoothing.</summary>
internal sealed class PublishedMlp : NetworkMethod, IFeatureMethod
{
    private const int Units = 10;

    public override string Name => "mlp-published";

    public override bool IsQuick => true;

    public override int SmoothedHops => 6;

    public override Schedule Schedule => new(Steps: 6000, Rate: 0.01f, Decay: 0.001f);

    protected override double WindowS => 0.15;

    public override int InputCount(NetworkShape shape) => shape.Channels * shape.Extractor.Features.Length;

    public override float[][] Encode(NetworkShape shape, SignalSet signals, int[] positions) =>
        shape.Extractor.Rows(signals, positions);

    public override ILayer Build(NetworkShape shape, Random random, bool training) =>
        new Chain(new Dense(InputCount(shape), Units, random), new Tanh(), new Dense(Units, shape.Targets, random));
}
