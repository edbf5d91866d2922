namespace EmgForce.Research.Methods.Classical;

/// <summary>For each target, an offset plus a weighted sum of a row's similarity to the kept rows.</summary>
internal sealed record KernelSum(Kernel Kernel, double Length, float[][] Kept, LinearFit[] Fits)
{
    public static KernelSum Read(BinaryReader reader, Kernel kernel) => new(
        kernel,
        reader.ReadDouble(),
        reader.ReadRows<float>(),
        [.. Enumerable.Range(0, reader.ReadByte()).Select(_ => LinearFit.Read(reader))]);

    public double[][] Predict(float[][] rows) => Array.ConvertAll(rows, row =>
    {
        double[] similarities = Array.ConvertAll(Kept, kept => Kernel(row, kept, Length));
        return Array.ConvertAll(Fits, fit => fit.Offset + TensorPrimitives.Dot<double>(similarities, fit.Weights));
    });

    public void Write(BinaryWriter writer)
    {
        writer.Write(Length);
        writer.WriteRows(Kept);
        writer.Write(checked((byte)Fits.Length));
        Array.ForEach(Fits, fit => fit.Write(writer));
    }
}
