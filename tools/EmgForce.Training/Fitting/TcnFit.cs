namespace EmgForce.Training.Fitting;

/// <summary>A projection, residual blocks of two taps and a linear output, and their conversion to the board's integers.</summary>
internal sealed class TcnFit : IFit
{
    /// <summary>How many windows it takes at once.</summary>
    public const int Sequences = Matrix.ColumnBlock;

    private const int UnitOne = 256;

    /// <summary>Units start out active, since a narrow network cannot afford a dead one.</summary>
    private const float FirstBias = 0.5f;

    private readonly int[] _dilations;
    private readonly Dense _projection, _output;
    private readonly CausalConvolution[] _blocks;

    public TcnFit(int inputs, int units, int[] dilations, int dofs, Random random)
    {
        static Relu Rectifier() => new((float)DenseLayer.InputLimit / UnitOne);
        _dilations = dilations;
        _projection = new Dense(inputs, units, random);
        Array.Fill(_projection.Biases.Value.Values, FirstBias);
        _blocks = [.. dilations.Select(dilation => new CausalConvolution(units, units, taps: 2, dilation, Sequences, random))];
        _output = new Dense(units, dofs, random: null);
        Network = new Chain([_projection, Rectifier(), .. _blocks.Select(block => new Chain(new Residual(block), Rectifier())), _output]);
    }

    public Chain Network { get; }

    /// <summary>How many hops before the present one an estimate depends on.</summary>
    public int Memory => _dilations.Sum();

    /// <summary>Undoes <see cref="Quantise"/>. Null for a network of any other shape.</summary>
    public static TcnFit? From(Tcn tcn)
    {
        DenseLayer[] layers = tcn.Layers;
        int units = layers[0].Rows;
        if (tcn.Dilations is not [0, .. var dilations, 0] || dilations.Contains(0) || layers[..^1].Any(layer => layer.Rows != units))
        {
            return null;
        }

        var fit = new TcnFit(tcn.InputCount, units, dilations, tcn.OutputCount, new Random(1));
        NetworkFit.Load(fit._projection, layers[0], Standardising.InputOne, UnitOne);
        NetworkFit.Load(fit._output, layers[^1], UnitOne, Effort.Full);
        foreach ((int index, CausalConvolution block) in fit._blocks.Index())
        {
            NetworkFit.Load(block.Kernel, layers[index + 1], UnitOne, UnitOne);
            for (int unit = 0; unit < units; unit++)
            {
                block.Kernel.Weights.Value[unit, units + unit]--;
            }
        }

        return fit;
    }

    /// <summary>Fills <paramref name="window"/> with the hops up to <paramref name="last"/>. Before a start, the first repeats.</summary>
    public static void Recall(Example last, Example[] window)
    {
        for (int time = window.Length - 1; time >= 0; time--, last = last.Previous ?? last)
        {
            window[time] = last;
        }
    }

    public double[][] Predict(IReadOnlyList<Example> examples)
    {
        var window = new Example[Memory + 1];
        var batch = new Matrix(examples[0].Inputs.Length, window.Length * Sequences);
        var predictions = new List<double[]>(examples.Count);
        foreach (Example[] chunk in examples.Chunk(Sequences))
        {
            for (int sequence = 0; sequence < chunk.Length; sequence++)
            {
                Recall(chunk[sequence], window);
                for (int time = 0; time < window.Length; time++)
                {
                    NetworkFit.SetColumn(batch, (time * Sequences) + sequence, window[time].Inputs);
                }
            }

            Matrix outputs = Network.Forward(batch);
            predictions.AddRange(chunk.Select((example, sequence) =>
                example.Efforts.Select((_, dof) => (double)outputs[dof, sequence]).ToArray()));
        }

        return [.. predictions];
    }

    public Regressor Quantise() => new Tcn(
        [
            NetworkFit.Quantise(_projection, Standardising.InputOne, UnitOne),
            .. _blocks.Select(block => NetworkFit.Quantise(WithShortcut(block.Kernel), UnitOne, UnitOne)),
            NetworkFit.Quantise(_output, UnitOne, Effort.Full),
        ],
        [0, .. _dilations, 0]);

    /// <summary>Moves a block's addition into its product, where the accelerator does it for nothing.</summary>
    private static Dense WithShortcut(Dense kernel)
    {
        int units = kernel.Weights.Value.Rows;
        var folded = new Dense(2 * units, units, random: null);
        kernel.Weights.Value.Values.CopyTo(folded.Weights.Value.Values, 0);
        kernel.Biases.Value.Values.CopyTo(folded.Biases.Value.Values, 0);
        for (int unit = 0; unit < units; unit++)
        {
            folded.Weights.Value[unit, units + unit]++;
        }

        return folded;
    }
}
