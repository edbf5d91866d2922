namespace EmgForce.Research.Methods.Neural;

/// <summary>Nayab 2024's sequence models. They read a window as short frames, each with two log envelopes a channel.</summary>
internal abstract class SequenceMethod : NetworkMethod
{
    protected const int Units = 32;

    /// <summary>What three residual blocks of dilations 1, 2 and 4 can see.</summary>
    private const int Frames = 15;

    /// <summary>Of a channel's level. It keeps the logarithm of silence finite.</summary>
    private const double Floor = 0.02;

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
        new Reshape(FrameValues(shape)), Body(FrameValues(shape), random), new Dense(Units, shape.Targets, random));

    /// <summary>Per dilation, a block of two two-tap convolutions. The sequence loses twice the dilations' sum.</summary>
    protected static ILayer ResidualBlocks(int inputs, Random random, params int[] dilations) => new Chain(
    [
        new Dense(inputs, Units, random),
        .. dilations.Select(dilation => new Residual(new Chain(
            new CausalConvolution(Units, Units, taps: 2, dilation, Matrix.ColumnBlock, random),
            new Relu(),
            new CausalConvolution(Units, Units, taps: 2, dilation, Matrix.ColumnBlock, random),
            new Relu()))),
    ]);

    /// <summary>From a sequence of frames to <see cref="Units"/> values at its end.</summary>
    protected abstract ILayer Body(int inputs, Random random);

    private static int FrameValues(NetworkShape shape) => 2 * shape.Channels;
}
