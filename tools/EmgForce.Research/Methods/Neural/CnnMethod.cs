namespace EmgForce.Research.Methods.Neural;

/// <summary>Where a CNN's modalities meet.</summary>
internal enum Fusion
{
    /// <summary>Side by side in one image.</summary>
    Input,

    /// <summary>After their convolutions.</summary>
    Feature,

    /// <summary>Each has a whole network, and the estimates are averaged.</summary>
    Score,
}

/// <summary>Hajian, Morin and Etemad's CNN over any modalities. One that the recording lacks gets no branch.</summary>
internal sealed class CnnMethod(string name, Fusion fusion, params Modality[] modalities) : NetworkMethod
{
    private const int DenseUnits = 128, MostPixels = 12_000;
    private const float DroppedShare = 0.5f;

    public override string Name => name;

    public override Schedule Schedule => new(Steps: 600, Rate: 0.003f, Decay: 0.001f);

    protected override double WindowS => 0.05;

    protected override bool UsesImu => modalities.Contains(Modality.Imu);

    public override int InputCount(NetworkShape shape)
    {
        int pixels = Images(shape).Sum(image => image.Size.Pixels);
        return pixels <= MostPixels ? pixels : throw new InputException(
            $"{Name} would have {pixels} inputs for {shape.Channels} channels of {shape.Window} samples, and its limit is "
            + $"{MostPixels}. Choose fewer channels with --emg, or a shorter window.");
    }

    public override float[][] Encode(NetworkShape shape, SignalSet signals, int[] positions)
    {
        Image[] images = Images(shape);
        float[][] rows = new float[positions.Length][];
        Parallel.For(0, rows.Length, index =>
        {
            Span<float> rest = rows[index] = new float[images.Sum(image => image.Size.Pixels)];
            foreach ((ImageSize size, Modality[] parts) in images)
            {
                for (int part = 0, left = 0; part < parts.Length; left += parts[part++].Size(shape).Width)
                {
                    parts[part].Draw(shape, signals, positions[index], rest[left..], size.Width);
                }

                rest = rest[size.Pixels..];
            }
        });
        return rows;
    }

    public override ILayer Build(NetworkShape shape, Random random, bool training)
    {
        Image[] images = Images(shape);
        return fusion == Fusion.Score
            ? new Branches([.. images.Select(image => (image.Size.Pixels, Head(Convolutions(image), image.Features)))])
            : Head(
                new Branches([.. images.Select(image => (image.Size.Pixels, Convolutions(image)))]),
                images.Sum(image => image.Features));

        ILayer Head(ILayer body, int features) =>
            new Chain(body, new Dense(features, DenseUnits, random), new Relu(), new Dense(DenseUnits, shape.Targets, random));

        ILayer Convolutions(Image image) => new Chain(
            new Reshape(1),
            Block(1, image.Parts[0].Filters[0], image.Parts[0].Side, image.Size),
            Block(image.Parts[0].Filters[0], image.Parts[0].Filters[1], image.Parts[0].Side, image.Size.Halved),
            new Reshape(image.Features),
            new Dropout(training ? DroppedShare : 0, random));

        // Pooling before the ReLU gives the same values for a quarter of the work.
        ILayer Block(int inputs, int filters, int side, ImageSize size) => new Chain(
            new ImageConvolution(inputs, filters, side, size, random),
            new BatchNormalisation(filters, training),
            new MaxPooling(size),
            new Relu());
    }

    private Image[] Images(NetworkShape shape)
    {
        Modality[] present = [.. modalities.Where(modality => modality.Size(shape).Width > 0)];
        return fusion == Fusion.Input
            ? [new(new(present.Max(part => part.Size(shape).Height), present.Sum(part => part.Size(shape).Width)), present)]
            : [.. present.Select(part => new Image(part.Size(shape), [part]))];
    }

    /// <summary>A branch's input. The first of its parts decides its filters.</summary>
    private sealed record Image(ImageSize Size, Modality[] Parts)
    {
        public int Features => Parts[0].Filters[1] * Size.Halved.Halved.Pixels;
    }
}
