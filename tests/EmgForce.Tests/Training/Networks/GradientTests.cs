using EmgForce.Training.Networks;
using static EmgForce.Tests.Training.Networks.Matrices;

namespace EmgForce.Tests.Training.Networks;

[TestClass]
public class GradientTests
{
    private const int Units = 3, Sequences = Matrix.ColumnBlock, Instants = 6;

    private static readonly ImageSize Image = new(Height: 2, Width: 3);

    private static readonly Dictionary<string, Func<Random, ILayer>> Layers = new()
    {
        ["dense"] = random => new Dense(Units, 2, random),
        ["tanh"] = _ => new Tanh(),
        ["relu"] = _ => new Relu(ceiling: 0.6f),
        ["convolution"] = random => new CausalConvolution(Units, 2, taps: 3, dilation: 2, Sequences, random),
        ["residual"] = random => new Residual(
            new Chain(new CausalConvolution(Units, Units, taps: 2, dilation: 3, Sequences, random), new Tanh())),
        ["image convolution"] = random => new ImageConvolution(Units, 2, side: 3, Image, random),
        ["even image convolution"] = random => new ImageConvolution(Units, 2, side: 2, Image, random),
        ["batch normalisation"] = _ => new BatchNormalisation(Units, training: true),
        ["max pooling"] = _ => new MaxPooling(Image),
        ["dropout"] = _ => new Dropout(0.5f, new SameBytes()),
        ["lstm"] = random => new Lstm(Units, 4, random),
        ["reshape"] = _ => new Reshape(2 * Units),
        ["branches"] = random => new Branches((1, new Dense(1, 2, random)), (2, new Tanh())),
    };

    public static IEnumerable<string> Names => Layers.Keys;

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void GradientsMatchFiniteDifferences(string name)
    {
        const float Nudge = 0.005f;
        var random = new Random(1);
        ILayer layer = Layers[name](random);
        Matrix input = Noise(Units, Instants * Sequences, random);
        if (layer is MaxPooling)
        {
            // A maximum has no slope at a tie.
            input = Filled(Units, input.Columns, at => input.Values[at] + (at / Sequences % Instants / 50f));
        }

        Matrix output = layer.Forward(input);
        Matrix direction = Noise(output.Rows, output.Columns, random);
        Matrix inputGradient = layer.Backward(direction, toInput: true)!;
        IEnumerable<Parameter> learned = layer.Parameters.Where(parameter => !parameter.IsStatistic);
        foreach ((Matrix value, Matrix gradient) in learned.Select(p => (p.Value, p.Gradient)).Append((input, inputGradient)))
        {
            for (int at = 0; at < value.Values.Length; at++)
            {
                float original = value.Values[at], claimed = gradient.Values[at];
                double slope = (LossAt(original + Nudge) - LossAt(original - Nudge)) / (2 * Nudge);
                value.Values[at] = original;
                Assert.AreEqual(slope, claimed, 0.002 * (1 + Math.Abs(slope)));

                double LossAt(float changed)
                {
                    value.Values[at] = changed;
                    return layer.Forward(input).Values.Zip(direction.Values, (a, b) => (double)a * b).Sum();
                }
            }
        }
    }

    /// <summary>Odd sixteenths, which keep clear of a ReLU's corners.</summary>
    private static Matrix Noise(int rows, int columns, Random random) =>
        Filled(rows, columns, _ => ((2 * random.Next(-8, 8)) + 1) / 16f);

    /// <summary>Makes dropout draw the same mask every time.</summary>
    private sealed class SameBytes : Random
    {
        public override void NextBytes(byte[] buffer) => new Random(2).NextBytes(buffer);
    }
}
