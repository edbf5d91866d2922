namespace EmgForce.Training.Fitting;

/// <summary>
/// Makes up examples from real ones, at the level of per-hop sums, and passes them through the board's own features:
/// electrodes that pick up a little more or less, and two motions at once.
/// </summary>
/// <param name="MixedShare">The share of the stretches that add a second one, if the wearer moved one DoF at a time.</param>
/// <param name="JumpChance">Per hop, of a cut to elsewhere, which teaches the model to drop its past when the signal changes.</param>
internal sealed record Augmentation(double MixedShare = 0.08, double JumpChance = 0.03)
{
    public const double MuchMixing = 0.8;

    private const int StretchHops = 100;
    private const int WarmHops = 24;
    private const float Moving = 0.1f, Step = 0.2f;

    /// <summary>The deviation of the logarithm of each channel's gain.</summary>
    private const double GainSpread = 0.1;

    // As many are made up as are real, up to a limit; mixing takes more, since few stretches overlap in motion.
    private const int LeastCount = 12_000;
    private const int MostCount = 40_000;

    /// <summary>Whether there are several DoF, and the wearer hardly ever moved two at once.</summary>
    public static bool LacksCombinations(IReadOnlyList<Example> real)
    {
        static int Dofs(Example example) => example.Efforts.Count(effort => Math.Abs(effort) > Moving);
        return real[0].Efforts.Length > 1 && 10 * real.Count(example => Dofs(example) > 1) < real.Count(example => Dofs(example) > 0);
    }

    public IEnumerable<Example> Of(IReadOnlyList<Example> real, SignalPlan signal, InputPlan plan)
    {
        var random = new Random(1);
        bool mixes = LacksCombinations(real);

        // A measured force never jumps, and a model that expects it to smooths too little.
        bool steps = real.Any(example =>
            example.Previous?.Efforts.Zip(example.Efforts).Any(pair => Math.Abs(pair.First - pair.Second) > Step) == true)
            && real.Count(example => example.Previous?.Efforts.AsSpan().SequenceEqual(example.Efforts) == true) > 0.9 * real.Count;
        InputStage stage = Unwatched(signal, plan);
        var sums = new HopSums(signal.Channels);
        for (int made = 0; made < Math.Min(mixes ? Math.Max(real.Count, LeastCount) : real.Count, MostCount); made += StretchHops)
        {
            int first = random.Next(real.Count), second = mixes && random.NextDouble() < MixedShare ? random.Next(real.Count) : -1;
            double[] gains =
                [.. plan.Limits.Select(_ => Math.Exp(GainSpread * MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)))];

            // A gain that all channels share would only be a wrong effort.
            double common = Math.Exp(gains.Average(Math.Log));
            gains = Array.ConvertAll(gains, gain => gain / common);
            double power = 1 + random.NextDouble();
            Example? last = null;
            for (int hop = 0; hop < WarmHops + StretchHops; hop++)
            {
                first = steps && random.NextDouble() < JumpChance ? random.Next(real.Count) : first;
                Example one = real[(first + hop) % real.Count];
                Example? other = second < 0 ? null : real[(second + hop) % real.Count];
                Combine(one.Sums!, other?.Sums, gains, power, sums);
                float[] efforts = other is null ? one.Efforts : [.. one.Efforts.Zip(other.Efforts, (a, b) => a + b)];
                last = new Example(InputsOf(stage, sums, one, plan), efforts, last);

                // Two efforts of one DoF do not add: the same muscle would be twice at work, or fighting its antagonist.
                if (hop >= WarmHops && other?.Efforts.Where((effort, dof) =>
                    Math.Abs(effort) > Moving && Math.Abs(one.Efforts[dof]) > Moving).Any() != true)
                {
                    yield return last;
                }
            }
        }
    }

    /// <summary>These hops over and over, as if the wearer kept up the effort for longer than was recorded.</summary>
    public static IEnumerable<Example> Sustained(IReadOnlyList<Example> real, int hops, SignalPlan signal, InputPlan plan)
    {
        InputStage stage = Unwatched(signal, plan);
        var sums = new HopSums(signal.Channels);
        Example? last = null;
        for (int hop = 0; hop < hops; hop++)
        {
            Example one = real[hop % real.Count];
            one.Sums!.Values.CopyTo(sums.Values, 0);
            yield return last = new Example(InputsOf(stage, sums, one, plan), one.Efforts, last);
        }
    }

    /// <summary>The board's features, without the checks that would take a made-up signal for a failing electrode.</summary>
    private static InputStage Unwatched(SignalPlan signal, InputPlan plan) => new(
        signal, new InputPlan(0, plan.Features, plan.ImuInputs, plan.Scaling, plan.Limits, new LossPlan(0, plan.Losses.SpareMask, 0)));

    private static short[] InputsOf(InputStage stage, HopSums sums, Example withImu, InputPlan plan)
    {
        while (!stage.Step(sums, null))
        {
        }

        short[] inputs = Array.ConvertAll(stage.Inputs, input => (short)input);
        int firstImu = plan.Scaling.Gains.Length - plan.ImuInputs;
        withImu.Inputs.AsSpan(firstImu, plan.ImuInputs).CopyTo(inputs.AsSpan(firstImu));
        return inputs;
    }

    /// <summary>Two muscles' signals add in power, and two drives of one muscle in amplitude; the exponent lies between.</summary>
    private static void Combine(HopSums one, HopSums? other, double[] gains, double power, HopSums result)
    {
        double Add(double a, double b) => b == 0 ? a : Math.Pow(Math.Pow(a, power) + Math.Pow(b, power), 1 / power);
        int channels = gains.Length;
        for (int channel = 0; channel < channels; channel++)
        {
            double ownLength = one.Values[((int)SumKind.Length * channels) + channel];
            double otherLength = other?.Values[((int)SumKind.Length * channels) + channel] ?? 0;
            double otherShare = otherLength * otherLength / ((ownLength * ownLength) + (otherLength * otherLength) + 1);
            for (int row = 0, at = channel; row < HopSums.RawRow; row++, at += channels)
            {
                double a = one.Values[at], b = other?.Values[at] ?? 0;
                result.Values[at] = (long)((SumKind)row switch
                {
                    SumKind.Squares => Math.Min(Math.Pow(Add(Math.Sqrt(a), Math.Sqrt(b)) * gains[channel], 2), HopSums.SquaresLimit),
                    SumKind.Magnitude or SumKind.Length => Add(a, b) * gains[channel],
                    _ => a + (otherShare * (b - a)),
                });
            }
        }
    }
}
