namespace EmgForce.Research.Methods.Neural;

/// <summary>Dilated causal convolutions in residual blocks.</summary>
internal sealed class PublishedTcn : SequenceMethod
{
    public override string Name => "tcn-published";

    public override Schedule Schedule => new(Steps: 2000, Rate: 0.005f, Decay: 0.001f);

    protected override ILayer Body(int inputs, Random random) => ResidualBlocks(inputs, random, 1, 2, 4);
}
