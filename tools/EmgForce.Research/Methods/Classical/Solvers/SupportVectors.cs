using System.Runtime.CompilerServices;

namespace EmgForce.Research.Methods.Classical.Solvers;

/// <summary>ε-insensitive support vector regression, by sequential minimal optimisation with second-order pair choice.</summary>
/// <remarks>The dual is: minimise ½·βKβ − yβ + ε·Σ|β|, with Σβ = 0 and |β| ≤ cost.</remarks>
internal static class SupportVectors
{
    private const double Tolerance = 1e-3;

    /// <summary>Bounds the time. Every step lowers the dual, so a fit that is cut short is still usable.</summary>
    private const int MostStepsPerRow = 30;

    /// <summary>The weights are those of the kernel's columns; rows inside the tube weigh exactly 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LinearFit Fit(double[][] gram, double[] target, double cost, double epsilon)
    {
        int rows = target.Length;
        double[] weights = new double[rows], slopes = Array.ConvertAll(target, value => -value);
        double[] diagonal = [.. gram.Select((row, index) => row[index])];

        // What the ε term adds to a row's slope as its weight rises or falls; infinite at a bound.
        double[] rising = [.. Enumerable.Repeat(epsilon, rows)], falling = [.. Enumerable.Repeat(-epsilon, rows)];
        double[] up = new double[rows], down = new double[rows];
        for (int step = 0; ; step++)
        {
            TensorPrimitives.Add<double>(slopes, rising, up);
            TensorPrimitives.Add<double>(slopes, falling, down);
            double lowest = TensorPrimitives.Min<double>(up), highest = TensorPrimitives.Max<double>(down);
            if (highest - lowest < Tolerance || step == MostStepsPerRow * rows)
            {
                return new LinearFit(-(lowest + highest) / 2, weights);
            }

            int i = Array.IndexOf(up, lowest), j = 0;
            double bestGain = 0, length = 0;
            double[] column = gram[i];
            for (int row = 0; row < rows; row++)
            {
                double gap = down[row] - lowest, curvature = diagonal[i] + diagonal[row] - (2 * column[row]);
                curvature = curvature > 1e-12 ? curvature : 1e-12;
                if (gap * Math.Abs(gap) > bestGain * curvature)
                {
                    (j, bestGain, length) = (row, gap * gap / curvature, gap / curvature);
                }
            }

            // A step ends at 0 or at a bound, where the slope changes.
            double ceiling = weights[i] < 0 ? 0 : cost, floor = weights[j] > 0 ? 0 : -cost;
            length = Math.Min(length, Math.Min(ceiling - weights[i], weights[j] - floor));
            Move(i, length < ceiling - weights[i] ? weights[i] + length : ceiling);
            Move(j, length < weights[j] - floor ? weights[j] - length : floor);
        }

        void Move(int row, double weight)
        {
            TensorPrimitives.MultiplyAdd(gram[row], weight - weights[row], slopes, slopes);
            weights[row] = weight;
            rising[row] = weight >= cost ? double.PositiveInfinity : weight >= 0 ? epsilon : -epsilon;
            falling[row] = weight <= -cost ? double.NegativeInfinity : weight > 0 ? epsilon : -epsilon;
        }
    }
}
