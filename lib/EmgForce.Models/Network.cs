using EmgForce.Binary;

namespace EmgForce.Models;

/// <summary>Dense layers with tanh between them. One layer is a linear model.</summary>
internal sealed class Network(DenseLayer[] layers) : LayeredRegressor(layers)
{
    private const int MaxLayers = 4;
    private const int UnitsPerSlice = 12;

    public override int InputCount => Layers[0].Columns;

    internal override RegressorKind Kind => RegressorKind.Network;

    public override IRegression Bind(int[] inputs, int[] estimates) => new Pass(Layers, inputs, estimates);

    public override IRegression BindWhole(int[] inputs, int[] estimates, ILayerKernel kernel) =>
        new WholePass(Layers, new int[Layers.Length], tanh: true, inputs, estimates, kernel);

    internal static Network Read(ByteReader reader, int inputs)
    {
        int count = reader.ReadByte();
        BadDataException.Require(count is >= 1 and <= MaxLayers, "its number of layers is out of range");
        var layers = new DenseLayer[count];
        for (int index = 0; index < count; index++)
        {
            layers[index] = DenseLayer.Read(reader, inputs);
            inputs = layers[index].Rows;
        }

        return new Network(layers);
    }

    internal override void Write(ByteWriter writer)
    {
        writer.WriteByte(Layers.Length);
        foreach (DenseLayer layer in Layers)
        {
            layer.Write(writer);
        }
    }

    public override Regressor WithLayers(DenseLayer[] changed) => new Network(changed);

    private sealed class Pass : IRegression
    {
        private readonly Stage _first;
        private Stage _stage;
        private int _row;
        private int _multipliedTo;

        public Pass(DenseLayer[] layers, int[] inputs, int[] estimates)
        {
            Stage? next = null;
            for (int index = layers.Length - 1; index >= 0; index--)
            {
                int[] own = index == 0 ? inputs : new int[layers[index].Columns];
                next = new Stage(new MatrixProduct(layers[index]), layers[index].Shift, own, next?.Inputs ?? estimates, next);
            }

            _stage = _first = next!;
        }

        public bool Step()
        {
            Stage stage = _stage;
            int[] sums = stage.Outputs;
            if (_multipliedTo < sums.Length)
            {
                _multipliedTo = stage.Product.Multiply(stage.Inputs, sums, _multipliedTo);
                if (stage.Next != null || _multipliedTo < sums.Length)
                {
                    return false;
                }

                Activation.Estimate(sums, stage.Shift);
                _multipliedTo = 0;
                _stage = _first;
                return true;
            }

            int end = _row + UnitsPerSlice < sums.Length ? _row + UnitsPerSlice : sums.Length;
            Activation.Tanh(sums, _row, end, stage.Shift);
            _row = end;
            if (end == sums.Length)
            {
                _row = _multipliedTo = 0;
                _stage = stage.Next!;
            }

            return false;
        }
    }

    private sealed class Stage(MatrixProduct product, int shift, int[] inputs, int[] outputs, Stage? next)
    {
        public readonly MatrixProduct Product = product;
        public readonly int Shift = shift;
        public readonly int[] Inputs = inputs;
        public readonly int[] Outputs = outputs;
        public readonly Stage? Next = next;
    }
}
