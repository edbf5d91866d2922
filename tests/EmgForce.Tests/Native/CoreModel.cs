using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Tests.Native;

/// <summary>Adds features and layers to a script, with the managed code's results as the expected ones.</summary>
internal static class CoreModel
{
    public static Array[] FeatureArrays(Feature[] features, HopSums sums, InputScaling scaling)
    {
        List<int> plan = [sums.Channels, scaling.Limit];
        int stateLength = 0;
        foreach (Feature feature in features)
        {
            plan.AddRange(
                (int)feature.Sum, (int)feature.Scale, feature.Hops, (int)feature.Transform,
                feature.Smoother?.A1 ?? 0, feature.Smoother?.A2 ?? 0, stateLength);
            stateLength += 1
                + (sums.Channels * (1 + (feature.Scale == TimeScale.Window ? feature.Hops : feature.Smoother is null ? 0 : 4)));
        }

        return [plan.ToArray(), sums.Values, new long[stateLength], scaling.Centres, scaling.Gains, new int[scaling.Gains.Length]];
    }

    /// <summary>The scaling hides nothing: an input is the transformed level.</summary>
    public static InputScaling Unscaled(int count) =>
        new(new int[count], [.. Enumerable.Repeat(1 << InputScaling.GainBits, count)], int.MaxValue);

    public static void AddFeatures(this CoreScript script, Feature[] features, List<HopSums> hops, InputScaling scaling = null)
    {
        int channels = hops[0].Channels;
        scaling ??= Unscaled(features.Length * channels);
        FeatureTrack[] tracks = [.. features.Select((feature, index) => new FeatureTrack(feature, channels, scaling, index * channels))];
        foreach (HopSums sums in hops)
        {
            int[] inputs = new int[scaling.Gains.Length];
            Array.ForEach(tracks, track => track.Update(sums, inputs));
            Array[] arrays = FeatureArrays(features, sums, scaling);
            arrays[2] = sums == hops[0] ? arrays[2] : null;
            script.Add(CoreCall.Features, arrays, 0, after => CoreScript.AssertSame(inputs, after[5]));
        }
    }

    /// <summary>Runs the layer with each of the three activations.</summary>
    public static void AddLayer(this CoreScript script, DenseLayer layer, int[] inputs)
    {
        Assert.IsTrue(layer.IsBounded());
        int[] sums = new int[layer.Rows];
        MatrixProduct product = new MatrixProduct(layer);
        for (int row = 0; row < layer.Rows;)
        {
            row = product.Multiply(inputs, sums, row);
        }

        void Add(int tanh, int low, int high, Action<int[]> activate)
        {
            int[] expected = [.. sums];
            activate(expected);
            Array[] arrays = [layer.Weights, layer.Biases, inputs, new int[layer.Rows], new[] { layer.Shift, tanh, low, high }];
            script.Add(CoreCall.Layer, arrays, 0, after => CoreScript.AssertSame(expected, after[3]));
        }

        Add(1, 0, 0, values => Activation.Tanh(values, 0, values.Length, layer.Shift));
        Add(0, 0, DenseLayer.InputLimit, values => Activation.Relu(values, 0, values.Length, layer.Shift));
        Add(0, -Effort.Limit, Effort.Limit, values => Activation.Estimate(values, layer.Shift));
    }

    public static FilterSection RandomSection(Random random, SectionKind kind)
    {
        while (true)
        {
            // Poles crowd toward the unit circle, and toward either end of the band.
            int a2 = FilterSection.One - (int)(FilterSection.One * Math.Pow(2, -10 * random.NextDouble()));
            double angle = Math.PI * Math.Pow(2, -8 * random.NextDouble());
            int a1 = (int)((FilterSection.One + a2) * Math.Cos(angle)) * (random.Next(4) == 0 ? 1 : -1);
            if (new FilterSection(kind, a1, random.Next(8) == 0 ? a2 : a2 & ~1) is var section && section.IsBounded())
            {
                return section;
            }
        }
    }
}
