namespace EmgForce.Research.Methods.Neural;

/// <summary>Nayab 2024's sequence models. They read a window as short frames, each with two log envelopes a channel.</summary>
/// <param name="name">Of the method.</param>
/// <param name="steps">Of Adam.</param>
/// <param name="body">For so many inputs, the layers from a sequence of frames to <see cref="Units"/> values at its end.</param>
internal sealed class SequenceMethod(string name, int steps, Func<int, Random, ILayer> body) : NetworkMethod
{
    private const int Units = 32;

    /// <summary>What three residual blocks of dilations 1, 2 and 4 can see.</summary>
    private const int Frames = 15;

    /// <summary>Of a channel's level. It keeps the logarithm of silence finite.</summary>
    private const double Floor = 0.02;

    public override string Name => name;

    public override Schedule Schedule => new(steps, Rate: 0.005f, Decay: 0.001f);

    protected override double WindowS => 0.3;

    public override int InputCount(NetworkShape shape) => FrameValues(shape) * Frames;

    public override float[][] Encode(NetworkShape shape, SignalSet signals, int[] positions)
    {
        int length = Math.Max(2, shape.Window / Frames);
        float[] window = new float[Frames * length];
        return Array.ConvertAll(positions, position =>
        {
            float[] row = new float[InputCount(shape)];
            for (int channel = 0; channel < shape.Channels; channel++)
            {
                SignalSet.CopyWindow(signals.Emg[channel], position, window);
                double floor = Floor * shape.Extractor.Levels[channel];
                for (int frame = 0; frame < Frames; frame++)
                {
                    ReadOnlySpan<float> samples = window.AsSpan(frame * length, length);
                    row[(2 * channel * Frames) + frame] = (float)Math.Log(floor + TimeFeatures.Rms(samples));
                    row[(((2 * channel) + 1) * Frames) + frame] = (float)Math.Log(floor + TimeFeatures.Damv(samples));
                }
            }

            return row;
        });
    }

    public override ILayer Build(NetworkShape shape, Random random, bool training) => new Chain(
        new Reshape(FrameValues(shape)), body(FrameValues(shape), random), new Dense(Units, shape.Targets, random));

    /// <summary>Per dilation, a block of two two-tap convolutions. The sequence loses twice the dilations' sum.</summary>
    private static Chain ResidualBlocks(int inputs, Random random, params int[] dilations) => new Chain(
    [
        new Dense(inputs, Units, random),
        .. dilations.Select(dilation => new Residual(new Chain(
            new CausalConvolution(Units, Units, taps: 2, dilation, Matrix.ColumnBlock, random),
            new Relu(),
            new CausalConvolution(Units, Units, taps: 2, dilation, Matrix.ColumnBlock, random),
            new Relu()))),
    ]);

    private static int FrameValues(NetworkShape shape) => 2 * shape.Channels;

    /// <summary>An LSTM starts afresh in each window.</summary>
    internal sealed class Family : IMethodFamily
    {
        public IEnumerable<IMethod> Members =>
        [
            new SequenceMethod("lstm", steps: 2000, (inputs, random) => new Lstm(inputs, Units, random)),
            new SequenceMethod("tcn-published", steps: 2000, (inputs, random) => ResidualBlocks(inputs, random, 1, 2, 4)),
            new SequenceMethod("tcn-lstm", steps: 1500, (inputs, random) =>
                new Chain(ResidualBlocks(inputs, random, 1, 2), new Lstm(Units, Units, random))),
        ];
    }
}
