using EmgForce.Training.Networks;
using static EmgForce.Tests.Training.Networks.Matrices;

namespace EmgForce.Tests.Training.Networks;

/// <summary>A gradient check passes for any function, so these hold the layers to their definitions.</summary>
[TestClass]
public class LayerTests
{
    private const int Batch = Matrix.ColumnBlock;

    private static readonly ImageSize Square = new(3, 3);

    [TestMethod]
    public void ConvolutionSumsEachPixelsNeighbours()
    {
        var layer = new ImageConvolution(1, 1, side: 3, Square, new Random(1));
        Array.Fill(layer.Parameters.First().Value.Values, 1);
        AssertPixels([12, 21, 16, 27, 45, 33, 24, 39, 28], layer.Forward(Counting(9)));
    }

    [TestMethod]
    public void PoolingKeepsOddEdges() => AssertPixels([5, 6, 8, 9], new MaxPooling(Square).Forward(Counting(9)));

    [TestMethod]
    public void NormalisationLaterUsesTheStatisticsOfTraining()
    {
        BatchNormalisation training = new(1, training: true), trained = new(1, training: false);
        for (int step = 0; step < 500; step++)
        {
            AssertPixels([-1, 1], training.Forward(Counting(2)));
        }

        foreach ((Parameter from, Parameter to) in training.Parameters.Zip(trained.Parameters))
        {
            from.Value.Values.CopyTo(to.Value.Values, 0);
        }

        AssertPixels([-1, 1, 3], trained.Forward(Counting(3)));
    }

    [TestMethod]
    public void DropoutKeepsTheMeanAndCanBeOff()
    {
        float[] dropped = new Dropout(0.25f, new Random(1)).Forward(Filled(500, Batch, _ => 3)).Values;
        Assert.AreEqual(0.25, dropped.Average(value => value == 0 ? 1 : 0), 0.02);
        Assert.AreEqual(4, dropped.Max());
        CollectionAssert.AreEqual(Counting(99).Values, new Dropout(0, new Random(1)).Forward(Counting(99)).Values);
    }

    [TestMethod]
    public void LstmFollowsItsEquations()
    {
        var layer = new Lstm(1, 1, new Random(1));
        Matrix weights = layer.Parameters.Single().Value;
        double hidden = 0, cell = 0;
        for (int x = 1; x <= 3; x++)
        {
            double[] sums =
                [.. Enumerable.Range(0, 4).Select(row => (weights[row, 0] * hidden) + (weights[row, 1] * x) + weights[row, 2])];
            double[] gates = Array.ConvertAll(sums, sum => 1 / (1 + Math.Exp(-sum)));
            cell = (gates[1] * cell) + (gates[0] * Math.Tanh(sums[3]));
            hidden = gates[2] * Math.Tanh(cell);
        }

        AssertPixels([hidden], layer.Forward(Counting(3)));
    }

    [TestMethod]
    public void TheNumberOfThreadsDoesNotChangeTheWeights()
    {
        CollectionAssert.AreEqual(Weights(threads: 1), Weights(threads: 4));

        static float[] Weights(int threads)
        {
            var descent = new ShardedDescent(
                random => new Chain(
                    new Dense(1, 8, random),
                    new BatchNormalisation(8, training: true),
                    new Dropout(0.5f, random),
                    new Dense(8, 1, random)),
                inputs: 1,
                targets: 1,
                seed: 1);
            for (int step = 0; step < 200; step++)
            {
                descent.Step(
                    (random, inputs, targets, column) => targets[0, column] = inputs[0, column] = random.NextSingle(),
                    rate: 0.01f,
                    decay: 0,
                    new ParallelOptions { MaxDegreeOfParallelism = threads });
            }

            return [.. descent.Parameters.SelectMany(parameter => parameter.Value.Values)];
        }
    }

    /// <summary>1, 2, 3 and so on, in every example.</summary>
    private static Matrix Counting(int pixels) => Filled(1, pixels * Batch, at => 1 + (at / Batch));

    private static void AssertPixels(double[] expected, Matrix actual)
    {
        Assert.HasCount(expected.Length * Batch, actual.Values);
        for (int at = 0; at < actual.Values.Length; at++)
        {
            Assert.AreEqual(expected[at / Batch], actual.Values[at], 1e-4);
        }
    }
}
