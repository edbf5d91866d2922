namespace EmgForce.Models;

/// <summary>Matrix products in slices, for the interpreter. The accelerator is an <see cref="ILayerKernel"/>.</summary>
public interface IMatrixKernel
{
    /// <summary>Readies a layer for use. This is the only member that may allocate.</summary>
    IMatrixProduct Prepare(DenseLayer layer);
}

public interface IMatrixProduct
{
    /// <summary>
    /// Sets <c>sums[row]</c> to the layer's bias plus its weights times the inputs, for as many rows from
    /// <paramref name="firstRow"/> on as suit one slice of the loop. Returns the first row still to do.
    /// </summary>
    /// <param name="inputs">One per column.</param>
    /// <param name="sums">One per row.</param>
    /// <param name="firstRow">0, or what the last call returned.</param>
    int Multiply(int[] inputs, int[] sums, int firstRow);
}
