namespace EmgForce.Models;

/// <summary>A <see cref="Tcn"/> at work. Each layer is computed once a hop, and keeps its past inputs in a ring.</summary>
internal sealed class TcnPass : IRegression
{
    private const int UnitsPerSlice = 20;

    private readonly Stage _first;
    private Stage _stage;
    private int _multipliedTo;
    private int _rectifiedTo;

    public TcnPass(Tcn tcn, int[] inputs, int[] estimates)
    {
        Stage? next = null;
        for (int index = tcn.Layers.Length - 1; index >= 0; index--)
        {
            int[] present = index == 0 ? inputs : new int[tcn.Layers[index - 1].Rows];
            next = new Stage(tcn.Layers[index], tcn.Dilations[index], present, next?.Present ?? estimates, next);
        }

        _stage = _first = next!;
    }

    public bool Step()
    {
        Stage stage = _stage;
        int[] sums = stage.Outputs;
        int rows = sums.Length, row = _multipliedTo;
        if (row < rows)
        {
            if (row == 0 && stage.Ring.Length != 0)
            {
                stage.Gather();
            }

            _multipliedTo = stage.Product.Multiply(stage.Taps, sums, row);
            if (stage.Next != null || _multipliedTo < rows)
            {
                return false;
            }

            Activation.Estimate(sums, stage.Shift);
            _multipliedTo = 0;
            _stage = _first;
            return true;
        }

        row = _rectifiedTo;
        if (rows - row > UnitsPerSlice)
        {
            _rectifiedTo = row + UnitsPerSlice;
            Activation.Relu(sums, row, _rectifiedTo, stage.Shift);
            return false;
        }

        Activation.Relu(sums, row, rows, stage.Shift);
        _rectifiedTo = _multipliedTo = 0;
        _stage = stage.Next!;
        return false;
    }

    private sealed class Stage(DenseLayer layer, int dilation, int[] present, int[] outputs, Stage? next)
        : LayerInputs(layer, dilation, present)
    {
        public readonly MatrixProduct Product = new MatrixProduct(layer);
        public readonly int Shift = layer.Shift;
        public readonly int[] Outputs = outputs;
        public readonly Stage? Next = next;
    }
}
