using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>A kernel for where there is no accelerator. It is slower than control's own products, but copies no weights.</summary>
internal sealed class PlainKernel : ILayerKernel
{
    public void Run(DenseLayer layer, int[] inputs, int[] outputs, bool tanh, int low, int high)
    {
        short[] weights = layer.Weights;
        int[] biases = layer.Biases;
        for (int row = 0, columns = layer.Columns, shift = layer.Shift; row < biases.Length; row++)
        {
            int sum = biases[row], first = row * columns, column = columns;
            do
            {
                column--;
                sum += weights[first + column] * inputs[column];
            }
            while (column != 0);

            sum >>= shift;
            outputs[row] = tanh ? sum : sum < low ? low : sum > high ? high : sum;
        }

        if (tanh)
        {
            Activation.Tanh(outputs, 0, biases.Length, 0);
        }
    }
}
