namespace EmgForce.Research.Methods.Neural;

/// <summary>One LSTM layer, which starts afresh in each window.</summary>
internal sealed class LstmMethod : SequenceMethod
{
    public override string Name => "lstm";

    public override Schedule Schedule => new(Steps: 2000, Rate: 0.005f, Decay: 0.001f);

    protected override ILayer Body(int inputs, Random random) => new Lstm(inputs, Units, random);
}
