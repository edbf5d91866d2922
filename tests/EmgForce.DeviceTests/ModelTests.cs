using EmgForce.Models;

namespace EmgForce.DeviceTests;

[TestClass]
public sealed class ModelTests
{
    [TestMethod]
    public void ALinearModelGivesItsDotProductsRoundedDown()
    {
        // The sums are 7 + 10 + 40 + 90 + 160 + 250 and -7 - 30 - 20 - 50.
        int[] estimates = Estimate([new([1, -2, 3, -4, 5, -3, 1, 0, 0, -1], [7, -7], 2)], [10, -20, 30, -40, 50]);
        Assert.AreEqual(139, estimates[0]);
        Assert.AreEqual(-27, estimates[1]);
    }

    [TestMethod]
    public void EstimatesSaturateInBothDirections()
    {
        int[] estimates = Estimate([new([short.MaxValue, short.MinValue], [0, 0], 0)], [DenseLayer.InputLimit]);
        Assert.AreEqual(Effort.Limit, estimates[0]);
        Assert.AreEqual(-Effort.Limit, estimates[1]);
    }

    [TestMethod]
    public void AHiddenLayerAppliesTanh()
    {
        // 1024 × tanh of 0, 0.5, -1 and 1.5.
        int[] inputs = [0, 512, -1024, 1536], expected = [0, 473, -780, 927];
        for (int index = 0; index < inputs.Length; index++)
        {
            Assert.AreEqual(expected[index], Estimate([new([1], [0], 0), new([1], [0], 0)], [inputs[index]])[0]);
        }
    }

    [TestMethod]
    public void ALayerThatCouldOverflowIsFoundOut()
    {
        Assert.IsTrue(new DenseLayer([-1], [int.MaxValue - DenseLayer.InputLimit], 0).IsBounded());
        Assert.IsFalse(new DenseLayer([-1], [int.MaxValue - DenseLayer.InputLimit + 1], 0).IsBounded());
        Assert.IsFalse(new DenseLayer([0], [int.MinValue], 0).IsBounded());
    }

    private static int[] Estimate(DenseLayer[] layers, int[] inputs)
    {
        var network = new Network(layers);
        int[] estimates = new int[network.OutputCount];
        IRegression regression = network.Bind(inputs, estimates);
        while (!regression.Step())
        {
        }

        return estimates;
    }
}
