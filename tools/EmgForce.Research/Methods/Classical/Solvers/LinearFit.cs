namespace EmgForce.Research.Methods.Classical.Solvers;

/// <summary>One target as an offset plus a weight for each column.</summary>
internal sealed record LinearFit(double Offset, double[] Weights)
{
    public static LinearFit Read(BinaryReader reader) => new(reader.ReadDouble(), reader.ReadArray<double>());

    public double[] Predict(double[][] columns, int rows)
    {
        double[] sums = new double[rows];
        Array.Fill(sums, Offset);
        for (int column = 0; column < Weights.Length; column++)
        {
            TensorPrimitives.MultiplyAdd(columns[column], Weights[column], sums, sums);
        }

        return sums;
    }

    /// <summary>The root of the summed squared errors.</summary>
    public double Error(double[][] columns, double[] target) =>
        TensorPrimitives.Distance<double>(Predict(columns, target.Length), target);

    public void Write(BinaryWriter writer)
    {
        writer.Write(Offset);
        writer.WriteArray(Weights);
    }
}
