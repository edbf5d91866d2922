namespace EmgForce.Research.Methods.Neural;

/// <summary>Two residual blocks of causal convolutions, feeding an LSTM.</summary>
internal sealed class TcnLstm : SequenceMethod
{
    public override string Name => "tcn-lstm";

    public override Schedule Schedule => new(Steps: 1500, Rate: 0.005f, Decay: 0.001f);

    protected override ILayer Body(int inputs, Random random) =>
        new Chain(ResidualBlocks(inputs, random, 1, 2), new Lstm(Units, Units, random));
}
