namespace EmgForce.Training.Fitting;

/// <summary>
/// Makes up examples from real ones, at the level of per-hop sums, and passes them through the board's own features:
/// electrodes that pick up a little more or less, contact noise, a tired muscle, and two motions at once.
/// </summary>
/// <param name="MixedShare">The share of the stretches that add a second one, if the wearer moved one DoF at a time.</param>
/// <param name="JumpChance">Per hop, of a cut to elsewhere, which teaches the model to drop its past when the signal changes.</param>
internal sealed record Augmentation(double MixedShare = 0.08, double JumpChance = 0.03)
{
    public const double MuchMixing = 0.8;

    private const int StretchHops = 40;
    private const int WarmHops = 24;
    private const float Moving = 0.1f, Step = 0.2f;

    /// <summary>The deviation of the logarithm of each channel's gain.</summary>
    private const double GainSpread = 0.1;
    private const double TiredShare = 0.2, NoisyShare = 0.4;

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
        MadeUpHop both = new(signal.Channels), added = new(signal.Channels);
        double[] restLengths = RestingHops.Of(real).Lengths;
        for (int made = 0; made < Math.Min(mixes ? Math.Max(real.Count, LeastCount) : real.Count, MostCount); made += StretchHops)
        {
            int first = random.Next(real.Count), second = mixes && random.NextDouble() < MixedShare ? random.Next(real.Count) : -1;
            double[] gains = random.Gains(signal.Channels, GainSpread);
            double shift = random.Chance(TiredShare) ? random.Uniform(0.7, 1.05) : 1;
            ContactNoise? noise = random.Chance(NoisyShare) ? new(random, signal, restLengths, random.Uniform(0.3, 2.8)) : null;
            double power = 1 + random.NextDouble();
            Example? last = null;
            for (int hop = 0; hop < WarmHops + StretchHops; hop++)
            {
                first = steps && random.NextDouble() < JumpChance ? random.Next(real.Count) : first;
                Example one = real[(first + hop) % real.Count];
                Example? other = second < 0 ? null : real[(second + hop) % real.Count];
                both.Set(one.Sums!);
                if (other is not null)
                {
                    both.Add(added.Set(other.Sums!), power);
                }

                both.Scale(gains).Shift(shift);
                (noise is null ? both : both.Add(noise.Next())).WriteTo(sums);
                float[] efforts = other is null ? one.Efforts : [.. one.Efforts.Zip(other.Efforts, (a, b) => a + b)];
                last = new Example(InputsOf(stage, sums, one, plan), efforts, last);

                if (hop >= WarmHops && (other is null || !ShareADof(one, other)))
                {
                    yield return last;
                }
            }
        }
    }

    /// <summary>Two efforts of one DoF do not add: the same muscle would be twice at work, or fighting its antagonist.</summary>
    public static bool ShareADof(Example one, Example other) =>
        one.Efforts.Where((effort, dof) => Math.Abs(effort) > Moving && Math.Abs(other.Efforts[dof]) > Moving).Any();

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
    public static InputStage Unwatched(SignalPlan signal, InputPlan plan) => new(
        signal, new InputPlan(0, plan.Features, plan.ImuInputs, plan.Scaling, plan.Limits, new LossPlan(0, plan.Losses.SpareMask, 0)));

    public static short[] InputsOf(InputStage stage, HopSums sums, Example withImu, InputPlan plan)
    {
        while (!stage.Step(sums, null))
        {
        }

        short[] inputs = Array.ConvertAll(stage.Inputs, input => (short)input);
        int firstImu = plan.Scaling.Gains.Length - plan.ImuInputs;
        withImu.Inputs.AsSpan(firstImu, plan.ImuInputs).CopyTo(inputs.AsSpan(firstImu));
        return inputs;
    }
}
