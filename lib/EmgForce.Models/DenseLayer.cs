namespace EmgForce.Models;

/// <summary>Row by row: (bias + weights · inputs) >> shift.</summary>
public sealed class DenseLayer(short[] weights, int[] biases, int shift)
{
    /// <summary>No layer's input is larger than this, in either direction.</summary>
    public const int InputLimit = 2047;
    public const int MaxRows = 128;
    public const int MaxColumns = 256;

    public readonly short[] Weights = weights;
    public readonly int[] Biases = biases;
    public readonly int Shift = shift;
    public readonly int Rows = biases.Length;
    public readonly int Columns = weights.Length / biases.Length;

    /// <summary>Whether every partial sum fits 32 bits, whatever the inputs.</summary>
    public bool IsBounded()
    {
        for (int row = 0, at = 0; row < Rows; row++)
        {
            long bias = Biases[row];
            long weight = 0;
            for (int end = at + Columns; at < end; at++)
            {
                int value = Weights[at];
                weight += value < 0 ? -value : value;
            }

            if ((weight * InputLimit) + (bias < 0 ? -bias : bias) > int.MaxValue)
            {
                return false;
            }
        }

        return true;
    }
}
