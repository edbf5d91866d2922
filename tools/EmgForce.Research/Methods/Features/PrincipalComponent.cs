namespace EmgForce.Research.Methods.Features;

internal static class PrincipalComponent
{
    private const int MostIterations = 500;
    private const float Tolerance = 1e-6f;

    /// <summary>The size of each column's weight in the first component, by power iteration; all 0 if nothing varies.</summary>
    public static float[] Loadings(IReadOnlyList<float[]> columns)
    {
        float[][] centred = [.. columns.Select(Centred)];
        float[][] products = [.. centred.Select(_ => new float[centred.Length])];
        for (int a = 0; a < centred.Length; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                products[a][b] = products[b][a] = TensorPrimitives.Dot(centred[a], centred[b]);
            }
        }

        float largest = products.Max(row => TensorPrimitives.MaxMagnitude(row));
        float[] weights = new float[centred.Length], next = new float[centred.Length];
        if (largest <= 0)
        {
            return weights;
        }

        // Unequal, so that the start is not at right angles to the answer when two columns are opposites.
        for (int a = 0; a < weights.Length; a++)
        {
            TensorPrimitives.Divide(products[a], largest, products[a]);
            weights[a] = MathF.Sqrt(a + 2);
        }

        for (int iteration = 0; iteration < MostIterations && TensorPrimitives.Distance(weights, next) > Tolerance; iteration++)
        {
            for (int a = 0; a < next.Length; a++)
            {
                next[a] = TensorPrimitives.Dot(products[a], weights);
            }

            TensorPrimitives.Divide(next, Math.Max(TensorPrimitives.Norm(next), float.Epsilon), next);
            (weights, next) = (next, weights);
        }

        return Array.ConvertAll(weights, Math.Abs);
    }

    private static float[] Centred(float[] column)
    {
        float[] centred = new float[column.Length];
        TensorPrimitives.Subtract(column, (float)TimeFeatures.Mean(column), centred);
        return centred;
    }
}
