using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>
/// Copies a dense layer, a row a step, so that it can be changed in place. It takes the finest scale that leaves the weights
/// room to grow by half, so one change after another loses no bits.
/// </summary>
/// <remarks>Inputs are within 2^11, so no sum over a row or a column of weights within the limit, and a bias, reaches 2^31.</remarks>
internal sealed class LayerCopy(DenseLayer old) : IJob
{
    public const int MostBias = (1 << 30) - 1;
    private const int MostShift = 20;

    private int _next;
    private int _largest;
    private long _total;
    private double _scale;

    /// <summary>No weight may pass this, either way.</summary>
    public readonly int MostWeight = (1 << 19) / (32 + (old.Columns > 2 * old.Rows ? old.Columns : 2 * old.Rows));

    /// <summary>The copy, once the steps are done.</summary>
    public DenseLayer Layer = null!;

    /// <summary>The mean size of its weights.</summary>
    public double MeanWeight => _scale * _total / old.Weights.Length;

    public bool Step()
    {
        int row = _next++;
        if (row < old.Rows)
        {
            Measure(row);
            return false;
        }

        row -= old.Rows;
        if (row == 0)
        {
            ChooseScale();
        }

        short[] from = old.Weights, to = Layer.Weights;
        for (int at = row * old.Columns, end = at + old.Columns; at < end; at++)
        {
            to[at] = (short)Numbers.Round(from[at] * _scale, MostWeight);
        }

        Layer.Biases[row] = Numbers.Round(old.Biases[row] * _scale, MostBias);
        return row + 1 == old.Rows;
    }

    private void Measure(int row)
    {
        short[] weights = old.Weights;
        int largest = (int)(Numbers.Abs(old.Biases[row]) * MostWeight / MostBias), total = 0;
        for (int at = row * old.Columns, end = at + old.Columns; at < end; at++)
        {
            int size = weights[at] < 0 ? -weights[at] : weights[at];
            largest = size > largest ? size : largest;
            total += size;
        }

        _largest = largest > _largest ? largest : _largest;
        _total += total;
    }

    private void ChooseScale()
    {
        int shift = MostShift;
        _scale = (double)(1 << shift) / (1 << old.Shift);
        for (; shift > 0 && 1.5 * _largest * _scale > MostWeight; shift--)
        {
            _scale /= 2;
        }

        Layer = new DenseLayer(new short[old.Weights.Length], new int[old.Rows], shift);
    }
}
