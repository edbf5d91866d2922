using EmgForce.Binary;

namespace EmgForce.Models;

/// <summary>Dense layers with tanh between them. One layer is a linear model.</summary>
public sealed class Network(DenseLayer[] layers) : Regressor
{
    private const int MaxLayers = 4;
    private const int MaxShift = 30;

    public readonly DenseLayer[] Layers = layers;

    public override int InputCount => Layers[0].Columns;

    public override int OutputCount => Layers[Layers.Length - 1].Rows;

    internal override RegressorKind Kind => RegressorKind.Network;

    public override IRegression Bind(int[] inputs, int[] estimates, IMatrixKernel kernel) =>
        new Pass(Layers, inputs, estimates, kernel);

    internal static Network Read(ByteReader reader, int inputs)
    {
        int count = reader.ReadByte();
        BadDataException.Require(count is >= 1 and <= MaxLayers, "its number of layers is out of range");
        var layers = new DenseLayer[count];
        for (int index = 0; index < count; index++)
        {
            int rows = reader.ReadByte();
            int shift = reader.ReadByte();
            bool inRange = rows is >= 1 and <= DenseLayer.MaxRows && shift <= MaxShift;
            BadDataException.Require(inRange, "a layer's size or shift is out of range");
            layers[index] = new DenseLayer(reader.ReadInt16s(rows * inputs), reader.ReadInt32s(rows), shift);
            BadDataException.Require(layers[index].IsBounded(), "a layer's sums could overflow");
            inputs = rows;
        }

        return new Network(layers);
    }

    internal override void Write(ByteWriter writer)
    {
        writer.WriteByte(Layers.Length);
        foreach (DenseLayer layer in Layers)
        {
            writer.WriteByte(layer.Rows);
            writer.WriteByte(layer.Shift);
            writer.WriteInt16s(layer.Weights);
            writer.WriteInt32s(layer.Biases);
        }
    }

    private sealed class Pass : IRegression
    {
        private readonly DenseLayer[] _layers;
        private readonly IMatrixKernel _kernel;

        /// <summary>Layer n reads entry n and writes entry n + 1.</summary>
        private readonly int[][] _values;
        private int _depth;
        private int _row;

        public Pass(DenseLayer[] layers, int[] inputs, int[] estimates, IMatrixKernel kernel)
        {
            _layers = layers;
            _kernel = kernel;
            _values = new int[layers.Length + 1][];
            _values[0] = inputs;
            for (int index = 1; index < layers.Length; index++)
            {
                _values[index] = new int[layers[index].Columns];
            }

            _values[layers.Length] = estimates;
        }

        public bool Step()
        {
            DenseLayer layer = _layers[_depth];
            int[] sums = _values[_depth + 1];
            int end = _kernel.Multiply(layer, _values[_depth], sums, _row);
            bool last = _depth + 1 == _layers.Length;
            if (last)
            {
                Activation.Estimate(sums, _row, end, layer.Shift);
            }
            else
            {
                Activation.Tanh(sums, _row, end, layer.Shift);
            }

            if (end < layer.Rows)
            {
                _row = end;
                return false;
            }

            _row = 0;
            _depth = last ? 0 : _depth + 1;
            return last;
        }
    }
}
