namespace EmgForce.Training.Networks;

/// <summary>A differentiable stage. What it returns is its own buffer, valid until its next call.</summary>
internal interface ILayer
{
    IEnumerable<Parameter> Parameters => [];

    Matrix Forward(Matrix input);

    /// <summary>Adds to the parameters' gradients, and returns the input's gradient if that is wanted.</summary>
    Matrix? Backward(Matrix gradient, bool toInput);
}

/// <param name="Value">What is learned.</param>
/// <param name="Decays">Whether weight decay applies.</param>
internal sealed record Parameter(Matrix Value, bool Decays)
{
    public Matrix Gradient { get; } = new(Value.Rows, Value.Columns);

    /// <summary>Measured by its layer rather than learned from a gradient.</summary>
    public bool IsStatistic { get; init; }
}
