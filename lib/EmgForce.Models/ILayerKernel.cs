namespace EmgForce.Models;

/// <summary>A kernel fast enough to do a whole layer, with its activation, in one slice of the loop.</summary>
internal interface ILayerKernel
{
    /// <summary>Gives tanh of the shifted sums if <paramref name="tanh"/> is set, or else clamps them.</summary>
    void Run(DenseLayer layer, int[] inputs, int[] outputs, bool tanh, int low, int high);
}
