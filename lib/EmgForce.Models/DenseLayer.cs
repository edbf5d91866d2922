using EmgForce.Binary;

namespace EmgForce.Models;

/// <summary>Row by row: (bias + weights · inputs) >> shift.</summary>
internal sealed class DenseLayer(short[] weights, int[] biases, int shift)
{
    /// <summary>No layer's input is larger than this, in either direction.</summary>
    public const int InputLimit = 2047;
    public const int MaxRows = 128;
    public const int MaxColumns = 256;

    private const int MaxShift = 30;

    public readonly short[] Weights = weights;
    public readonly int[] Biases = biases;
    public readonly int Shift = shift;
    public readonly int Rows = biases.Length;
    public readonly int Columns = weights.Length / biases.Length;

    /// <summary>Whether every partial sum fits 32 bits, whatever the inputs.</summary>
    public bool IsBounded(IKeepAlive? keepAlive = null)
    {
        for (int row = 0, at = 0; row < Rows; row++)
        {
            keepAlive?.Serve();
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

    internal static DenseLayer Read(ByteReader reader, int columns)
    {
        int rows = reader.ReadByte();
        int shift = reader.ReadByte();
        bool inRange = rows is >= 1 and <= MaxRows && columns <= MaxColumns && shift <= MaxShift;
        BadDataException.Require(inRange, "a layer's size or shift is out of range");
        var layer = new DenseLayer(reader.ReadInt16s(rows * columns), reader.ReadInt32s(rows), shift);
        BadDataException.Require(layer.IsBounded(reader.KeepAlive), "a layer's sums could overflow");
        return layer;
    }

    internal void Write(ByteWriter writer)
    {
        writer.WriteByte(Rows);
        writer.WriteByte(Shift);
        writer.WriteInt16s(Weights);
        writer.WriteInt32s(Biases);
    }
}
