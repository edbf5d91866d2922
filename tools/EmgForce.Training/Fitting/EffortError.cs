namespace EmgForce.Training.Fitting;

/// <summary>The squared error of a batch, in which each DoF counts by its own variance, as it does in R².</summary>
internal sealed class EffortError(IReadOnlyList<Example> examples, int dofs, int batchSize)
{
    /// <summary>For the outputs that follow the DoF.</summary>
    private const float GateWeight = 0.3f;

    private readonly float[] _weights =
        [.. examples[0].Efforts.Select((_, output) => (output < dofs ? 1 : GateWeight) / (batchSize * Variance(examples, output)))];

    private readonly Matrix _gradient = new(examples[0].Efforts.Length, batchSize);

    /// <summary>The share of variance that recent batches left unexplained.</summary>
    public float Unexplained { get; private set; } = 1;

    /// <summary>The result is valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Gradient(Matrix estimates, Example[] batch)
    {
        float loss = 0;
        for (int dof = 0; dof < _weights.Length; dof++)
        {
            for (int column = 0; column < batch.Length; column++)
            {
                // A hop that only leads up to the examples lacks the gates' targets, and is not to be learned from.
                float[] targets = batch[column].Efforts;
                float error = targets.Length == _weights.Length ? estimates[dof, column] - targets[dof] : 0;
                _gradient[dof, column] = _weights[dof] * error;
                loss += dof < dofs ? _weights[dof] * error * error : 0;
            }
        }

        Unexplained += 0.02f * ((loss / dofs) - Unexplained);
        return _gradient;
    }

    private static float Variance(IReadOnlyList<Example> examples, int dof)
    {
        double mean = examples.Average(example => example.Efforts[dof]);
        return (float)Math.Max(0.01, examples.Average(example => Math.Pow(example.Efforts[dof] - mean, 2)));
    }
}
