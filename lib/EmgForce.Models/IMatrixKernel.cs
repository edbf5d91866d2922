namespace EmgForce.Models;

/// <summary>The seam between the two runtimes for matrix products.</summary>
public interface IMatrixKernel
{
    /// <summary>
    /// Sets <c>sums[row]</c> to the layer's bias plus its weights times the inputs, for as many rows from
    /// <paramref name="firstRow"/> on as suit one slice of the loop. Returns the first row still to do.
    /// </summary>
    int Multiply(DenseLayer layer, int[] inputs, int[] sums, int firstRow);
}
