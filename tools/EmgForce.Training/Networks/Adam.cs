namespace EmgForce.Training.Networks;

internal sealed class Adam(IEnumerable<Parameter> parameters)
{
    private const float MeanMemory = 0.9f;
    private const float SquareMemory = 0.99f;

    private readonly (Parameter Parameter, float[] Mean, float[] Square)[] _slots =
        [.. parameters.Select(p => (p, new float[p.Value.Values.Length], new float[p.Value.Values.Length]))];

    private float _meanBias = 1, _squareBias = 1;

    /// <summary>
    /// Moves the parameters against their gradients, and clears those. The penalty is decay / 2 times the squared weights.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(float rate, float decay)
    {
        _meanBias *= MeanMemory;
        _squareBias *= SquareMemory;
        rate *= MathF.Sqrt(1 - _squareBias) / (1 - _meanBias);
        foreach ((Parameter parameter, float[] mean, float[] square) in _slots)
        {
            float[] values = parameter.Value.Values, gradients = parameter.Gradient.Values;
            float penalty = parameter.Decays ? decay : 0;
            for (int index = 0; index < values.Length; index++)
            {
                // The tiny term keeps an unused weight from decaying into subnormal numbers, which are slow.
                float gradient = gradients[index] + (penalty * values[index]) + 1e-15f;
                mean[index] += (1 - MeanMemory) * (gradient - mean[index]);
                square[index] += (1 - SquareMemory) * ((gradient * gradient) + 1e-20f - square[index]);
                values[index] -= rate * mean[index] / (MathF.Sqrt(square[index]) + 1e-8f);
            }

            Array.Clear(gradients);
        }
    }
}
