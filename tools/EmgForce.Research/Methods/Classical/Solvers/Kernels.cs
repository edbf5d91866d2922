namespace EmgForce.Research.Methods.Classical.Solvers;

/// <summary>The similarity of two rows, with distances measured in units of a length.</summary>
internal delegate double Kernel(float[] a, float[] b, double length);

internal static class Kernels
{
    public static double Linear(float[] a, float[] b, double length) => TensorPrimitives.Dot(a, b) / (length * length);

    public static double Cubic(float[] a, float[] b, double length)
    {
        double root = 1 + Linear(a, b, length);
        return root * root * root;
    }

    public static double Rbf(float[] a, float[] b, double length)
    {
        double distance = TensorPrimitives.Distance(a, b) / length;
        return Math.Exp(-distance * distance / 2);
    }

    public static double Matern52(float[] a, float[] b, double length)
    {
        double distance = Math.Sqrt(5) * TensorPrimitives.Distance(a, b) / length;
        return (1 + distance + (distance * distance / 3)) * Math.Exp(-distance);
    }

    public static double Exponential(float[] a, float[] b, double length) => Math.Exp(-TensorPrimitives.Distance(a, b) / length);

    public static double[][] Gram(this Kernel kernel, float[][] rows, double length)
    {
        double[][] gram = Array.ConvertAll(rows, _ => new double[rows.Length]);
        for (int a = 0; a < rows.Length; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                gram[a][b] = gram[b][a] = kernel(rows[a], rows[b], length);
            }
        }

        return gram;
    }
}
