namespace EmgForce.Training.Fitting;

/// <summary>One decision to learn from.</summary>
/// <param name="inputs">The very integers that the board's regressor would get.</param>
/// <param name="efforts">Per DoF, 0 at rest and 1 at full effort.</param>
/// <param name="previous">The decision before it, for a model with memory; null at a start.</param>
internal sealed class Example(short[] inputs, float[] efforts, Example? previous = null)
{
    public short[] Inputs => inputs;

    public float[] Efforts => efforts;

    public Example? Previous => previous;

    /// <summary>The hop behind it, unless it was made up.</summary>
    public HopSums? Sums { get; init; }
}

/// <summary>Scales features to the range that the regressors work in.</summary>
internal static class Standardising
{
    /// <summary>A standard deviation, as a model input.</summary>
    public const int InputOne = 256;

    private const int LimitDeviations = 5;

    /// <summary>Leaves features as they are, so that they can be measured.</summary>
    public static InputScaling Identity(int inputs) =>
        new(new int[inputs], [.. Enumerable.Repeat(1 << InputScaling.GainBits, inputs)], int.MaxValue);

    /// <summary>A feature that never varies gets no gain, so a channel that was dead in training stays unused.</summary>
    public static InputScaling Fit(IEnumerable<int[]> rows, int inputs, int imuInputs)
    {
        double[] means = new double[inputs], scatters = new double[inputs];
        int count = 0;
        foreach (int[] row in rows)
        {
            count++;
            for (int input = 0; input < inputs; input++)
            {
                double deviation = row[input] - means[input];
                means[input] += deviation / count;
                scatters[input] += deviation * (row[input] - means[input]);
            }
        }

        // An arm that lay still in training must not make the IMU's noise look like signal: 0.1 g, 10 °/s and 0.1 gauss.
        static int Floor(int imuAxis) => imuAxis < 0 ? 0 : imuAxis < 3 ? 400 : 100;
        int Gain(double deviation) => deviation < 1 ? 0
            : (int)Math.Min(int.MaxValue, Math.Round((double)InputOne * (1 << InputScaling.GainBits) / deviation));
        return new InputScaling(
            [.. means.Select(mean => (int)Math.Round(mean))],
            [.. scatters.Select((scatter, input) => Gain(Math.Max(Math.Sqrt(scatter / count), Floor(input - inputs + imuInputs))))],
            LimitDeviations * InputOne);
    }
}
