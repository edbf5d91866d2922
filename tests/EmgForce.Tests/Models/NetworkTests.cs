using EmgForce.Models;

namespace EmgForce.Tests.Models;

[TestClass]
public class NetworkTests
{
    [TestMethod]
    public void TheKernelGivesExactProductsForAnyShape()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            int rows = random.Next(1, 40), columns = random.Next(1, 200), most = Math.Min(short.MaxValue, 1_000_000 / columns);
            var layer = new DenseLayer(
                [.. Enumerable.Range(0, rows * columns).Select(_ => (short)random.Next(-most, most))],
                [.. Enumerable.Range(0, rows).Select(_ => random.Next(-1 << 26, 1 << 26))],
                0);
            int[] inputs = [.. layer.Weights.Take(columns).Select(weight => Math.Sign(weight) * DenseLayer.InputLimit)], sums =
                new int[rows];
            Assert.IsTrue(layer.IsBounded());
            for (int row = 0; row < rows;)
            {
                row = new MatrixProduct(layer).Multiply(inputs, sums, row);
            }

            long Exact(int row) =>
                layer.Biases[row] + inputs.Select((input, column) => (long)input * layer.Weights[(row * columns) + column]).Sum();
            CollectionAssert.AreEqual(Enumerable.Range(0, rows).Select(Exact).ToArray(), sums.Select(sum => (long)sum).ToArray());
        }
    }

    [TestMethod]
    public void ALayerThatCouldOverflowIsNotBounded() =>
        Assert.IsFalse(new DenseLayer([.. Enumerable.Repeat(short.MinValue, 33)], [0], 0).IsBounded());

    [TestMethod]
    public void EstimatesSaturateAtTwiceFullEffort()
    {
        int[] estimates = new int[2];
        IRegression regression = new Network([new DenseLayer([5, -5], [0, 0], 0)]).Bind([DenseLayer.InputLimit], estimates);
        Assert.IsTrue(regression.Step());
        CollectionAssert.AreEqual(new[] { 8192, -8192 }, estimates);
    }

    [TestMethod]
    public void TanhIsRightToItsLastBitAndSaturates()
    {
        int[] arguments = [int.MinValue, .. Enumerable.Range(-5000, 10_000), int.MaxValue], values = [.. arguments];
        Activation.Tanh(values, 0, values.Length, 0);
        foreach ((int argument, int value) in arguments.Zip(values))
        {
            Assert.AreEqual(1024 * Math.Tanh(argument / 1024.0), value, 1.0);
        }
    }
}
