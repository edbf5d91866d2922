namespace EmgForce.Training.Fitting;

/// <summary>Dense layers with tanh between them, and their conversion to the board's integers.</summary>
internal sealed class NetworkFit(Chain network) : IFit
{
    private const int LargestShift = 20;

    public Chain Network => network;

    /// <summary>Undoes <see cref="Quantise()"/>.</summary>
    public static NetworkFit From(Network quantised)
    {
        List<ILayer> layers = [];
        foreach ((int index, DenseLayer layer) in quantised.Layers.Index())
        {
            bool last = index == quantised.Layers.Length - 1;
            var dense = new Dense(layer.Columns, layer.Rows, random: null);
            int inputOne = index == 0 ? Standardising.InputOne : Activation.TanhOutputOne;
            Load(dense, layer, inputOne, last ? Effort.Full : Activation.TanhInputOne);
            layers.AddRange(last ? [dense] : [dense, new Tanh()]);
        }

        return new NetworkFit(new Chain([.. layers]));
    }

    public static void Load(Dense layer, DenseLayer quantised, int inputOne, int outputOne)
    {
        double scale = Math.ScaleB(outputOne, quantised.Shift), half = (1 << quantised.Shift) / 2;
        Array.ConvertAll(quantised.Weights, weight => (float)(weight * inputOne / scale)).CopyTo(layer.Weights.Value.Values, 0);
        Array.ConvertAll(quantised.Biases, bias => (float)((bias - half) / scale)).CopyTo(layer.Biases.Value.Values, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SetColumn(Matrix batch, int column, short[] inputs)
    {
        float[] values = batch.Values;
        for (int input = 0, stride = batch.Columns; input < inputs.Length; input++, column += stride)
        {
            values[column] = inputs[input] * (1f / Standardising.InputOne);
        }
    }

    public double[][] Predict(IReadOnlyList<Example> examples)
    {
        var batch = new Matrix(examples[0].Inputs.Length, Matrix.ColumnBlock);
        var predictions = new List<double[]>(examples.Count);
        foreach (Example[] chunk in examples.Chunk(batch.Columns))
        {
            for (int column = 0; column < chunk.Length; column++)
            {
                SetColumn(batch, column, chunk[column].Inputs);
            }

            Matrix outputs = network.Forward(batch);
            predictions.AddRange(chunk.Select((example, column) =>
                example.Efforts.Select((_, dof) => (double)outputs[dof, column]).ToArray()));
        }

        return [.. predictions];
    }

    public Regressor Quantise()
    {
        Dense[] layers = [.. network.Layers.OfType<Dense>()];
        return new Network([.. layers.Select((layer, index) => Quantise(
            layer,
            index == 0 ? Standardising.InputOne : Activation.TanhOutputOne,
            index == layers.Length - 1 ? Effort.Full : Activation.TanhInputOne))]);
    }

    /// <summary>Takes the finest scale at which the weights fit 16 bits and the sums cannot overflow.</summary>
    public static DenseLayer Quantise(Dense layer, int inputOne, int outputOne)
    {
        for (int shift = LargestShift; ; shift--)
        {
            double scale = Math.ScaleB(outputOne, shift), half = (1 << shift) / 2;
            double[] weights = [.. layer.Weights.Value.Values.Select(weight => Math.Round(weight * scale / inputOne))];
            var result = new DenseLayer(
                [.. weights.Select(short.CreateSaturating)],
                [.. layer.Biases.Value.Values.Select(bias => int.CreateSaturating(Math.Round(bias * scale) + half))],
                shift);
            if (shift == 0 || (weights.All(weight => Math.Abs(weight) <= short.MaxValue) && result.IsBounded()))
            {
                return result;
            }
        }
    }
}
