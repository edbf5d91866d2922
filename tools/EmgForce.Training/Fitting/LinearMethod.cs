using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EmgForce.Training.Fitting;

/// <summary>Least squares with a ridge penalty per example, solved by SVD so that duplicate channels do no harm.</summary>
internal sealed class LinearMethod(string name, Func<HopTiming, Feature[]> features, double penalty, bool usesImu) : IBoardMethod
{
    /// <summary>Directions with less variance than this hold only the inputs' rounding.</summary>
    private const double SmallestVariance = 1e-5;

    public string Name => name;

    public bool LearnsLosses => false;

    public bool UsesImu => usesImu;

    public Feature[] Features(HopTiming timing) => features(timing);

    public IEnumerable<IBoardMethod> Sizes(HopTiming timing) => [this];

    public IFit RoughFit(IReadOnlyList<Example> examples, InputPlan plan) => Fit(examples, plan);

    public IFit Fit(IReadOnlyList<Example> examples, InputPlan plan)
    {
        int inputs = examples[0].Inputs.Length, dofs = examples[0].Efforts.Length;
        Matrix<double> moments = Moments(examples, inputs, dofs);
        Matrix<double> gram = moments.SubMatrix(0, inputs + 1, 0, inputs + 1);
        for (int input = 0; input < inputs; input++)
        {
            gram[input, input] += penalty;
        }

        Svd<double> svd = gram.Svd();
        Matrix<double> inverse = Matrix<double>.Build.DenseOfDiagonalVector(svd.S.Map(s => s > SmallestVariance ? 1 / s : 0));
        Matrix<double> solution = svd.VT.Transpose() * inverse * svd.U.Transpose() * moments.SubMatrix(0, inputs + 1, inputs + 1, dofs);
        var layer = new Dense(inputs, dofs, random: null);
        for (int dof = 0; dof < dofs; dof++)
        {
            layer.Biases.Value[dof, 0] = (float)solution[inputs, dof];
            for (int input = 0; input < inputs; input++)
            {
                layer.Weights.Value[dof, input] = (float)solution[input, dof];
            }
        }

        return new NetworkFit(new Chain(layer));
    }

    /// <summary>Mean products of (inputs, 1) with (inputs, 1, efforts).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix<double> Moments(IReadOnlyList<Example> examples, int inputs, int dofs)
    {
        double[] row = new double[inputs + 1 + dofs], sums = new double[(inputs + 1) * row.Length];
        foreach (Example example in examples)
        {
            for (int at = 0; at < row.Length; at++)
            {
                row[at] = at < inputs ? (double)example.Inputs[at] / Standardising.InputOne
                    : at == inputs ? 1 : example.Efforts[at - inputs - 1];
            }

            for (int input = 0; input <= inputs; input++)
            {
                Span<double> sum = sums.AsSpan(input * row.Length, row.Length);
                System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(row, row[input], sum, sum);
            }
        }

        return Matrix<double>.Build.DenseOfRowMajor(inputs + 1, row.Length, sums) / examples.Count;
    }
}
