namespace EmgForce.Training.Continuing;

/// <summary>Makes up a model's motions from its patterns, with its own outputs as the targets, so that it does not forget them.</summary>
internal static class RehearsedMotions
{
    private const float Moving = 0.1f;

    /// <summary>How many it makes for each real example: always, and more if the examples show no pattern.</summary>
    private const double LeastShare = 0.25, UnshownShare = 2;

    /// <summary>Deviations of a channel's level, as shares of its rise: from hold to hold, and from hop to hop.</summary>
    private const double HoldSpread = 0.15, HopSpread = 0.25;

    /// <summary>Even at rest, a channel varies as if it had risen by this much.</summary>
    private const double RestingRise = 0.4 * Standardising.InputOne;

    /// <summary>The patterns of the motions that the examples hardly ever show by themselves.</summary>
    public static int[] Unshown(Model model, IReadOnlyList<Example> examples)
    {
        int MotionOf(Example example)
        {
            (int Dof, float Effort)[] ranked =
                [.. example.Efforts.Take(model.Shaping.Length).Index().OrderByDescending(each => Math.Abs(each.Item))];
            (int dof, float effort) = ranked[0];
            bool isPair = ranked.Length > 1 && 4 * Math.Abs(ranked[1].Effort) > 3 * Math.Abs(effort);
            return Math.Abs(effort) <= Moving ? 0 : isPair ? -1 : (2 * dof) + (effort > 0 ? 1 : 2);
        }

        var counts = examples.CountBy(MotionOf).ToDictionary();
        short[] motions = model.Patterns?.Motions ?? [];
        return [.. Enumerable.Range(0, motions.Length).Where(index => counts.GetValueOrDefault(motions[index]) < examples.Count / 100)];
    }

    public static List<Example> Of(Model model, IReadOnlyList<Example> examples, Random random)
    {
        if (model.Patterns is not { } patterns)
        {
            return [];
        }

        int[] unshown = Unshown(model, examples);
        int count = (int)(examples.Count * (LeastShare + (UnshownShare * unshown.Length / patterns.Motions.Length)));
        int[] order = [.. Enumerable.Range(0, patterns.Motions.Length), .. unshown, .. unshown, .. unshown];
        random.Shuffle(order);
        List<Example> made = [];
        foreach (short[] inputs in Inputs(model, order, random).Take(count))
        {
            made.Add(new Example(inputs, new float[model.Regressor.OutputCount], made.LastOrDefault()));
        }

        foreach ((Example example, double[] outputs) in made.Zip(Candidate.Run(model.Regressor, made)))
        {
            Array.ConvertAll(outputs, output => (float)output).CopyTo(example.Efforts, 0);
        }

        return made;
    }

    /// <summary>Rest and the patterns in turn, without end. Each feature follows at its own pace.</summary>
    private static IEnumerable<short[]> Inputs(Model model, int[] order, Random random)
    {
        (InputPlan plan, short[] values) = (model.Inputs, model.Patterns!.Values);
        int channels = model.Signal.Channels, width = Patterns.Width(plan), limit = plan.Scaling.Limit;
        double[] levels = new double[width - channels];
        for (int hold = 0; ; hold++)
        {
            int first = (hold % 2 == 0 ? 0 : order[hold / 2 % order.Length] * width) + channels;
            double effort = random.LogUniform(0.7, 1.3);
            double[] offsets = random.Gains(channels, HoldSpread);
            for (double left = random.Uniform(0.5, 2.5) * model.Signal.RateHz; left > 0; left -= model.Signal.HopSamples)
            {
                double[] noise = random.Gains(channels, HopSpread);
                short[] inputs = new short[plan.Count];
                for (int at = 0; at < levels.Length; at++)
                {
                    double rest = values[channels + at], rise = effort * (values[first + at] - rest);
                    double now = rest + rise + ((Math.Abs(rise) + RestingRise) * Math.Log(noise[at % channels] * offsets[at % channels]));
                    Feature feature = plan.Features[at / channels];
                    levels[at] += (now - levels[at]) / (feature.Scale == TimeScale.Window ? (feature.Hops + 1) / 2.0 : feature.Hops);
                    inputs[at] = plan.Scaling.Gains[at] == 0 ? default : (short)Math.Clamp(levels[at], -limit, limit);
                }

                yield return inputs;
            }
        }
    }
}
