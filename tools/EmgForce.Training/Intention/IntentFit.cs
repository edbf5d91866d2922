namespace EmgForce.Training.Intention;

/// <summary>Fits the small network that tells a wearer's intent from everything else. docs/reference/methods.md has the method.</summary>
internal static class IntentFit
{
    private const int BatchSize = 64;
    private const float FirstRate = 0.02f, Penalty = 0.0007f;
    private const int Steps = 5000, HopsPerWeight = 2500;
    private const int FewestFeaturesToBeSure = 4;
    private const double Firm = 0.45, SparedShare = 0.98;
    private const double StretchS = 1.5, WarmS = 0.3;

    /// <summary>The network's outputs count log-odds in these steps.</summary>
    private const float LogOddsPerOutput = Effort.Full / IntentModel.LogOddsOne;

    /// <param name="training">The wearer's real examples.</param>
    /// <param name="still">Hops in which nothing is to move.</param>
    /// <param name="units">In its hidden layer.</param>
    public static IntentModel Fit(TrainingExamples training, IReadOnlyList<HopSums> still, int units)
    {
        var random = new Random(1);
        InputPlan plan = training.Inputs;
        var stretches = new LabelledStretches([.. training.Files.SelectMany(file => file)], still, training.Signal, random);
        int[] restLogs = Array.ConvertAll(stretches.Rest.Lengths, length => FixedMath.Log2((long)length));
        Row[] rows = [.. Rows(stretches, still.Count > 0, training, restLogs, random)];
        Dense hidden = new(plan.Count + 1, units, random), last = new(units, IntentModel.Outputs, random);
        var network = new Chain(hidden, new Tanh(), last);
        Train(network, rows, new RandomLosses(plan, random), random);

        // Made-up patterns lie near real ones of another day, so the odds against muscle must be clear before they count.
        last.Biases.Value.Values[(int)SignalClass.Unfamiliar - 1] -= (training.Targets.Length > 1 ? 2 : 0) / LogOddsPerOutput;
        last.Biases.Value.Values[(int)SignalClass.Clench - 1] -= 0.5f / LogOddsPerOutput;
        if (plan.Features.Length < FewestFeaturesToBeSure)
        {
            SpareFirmEfforts(network, last, rows);
        }

        return new IntentModel((Network)new NetworkFit(network).Quantise(), restLogs, LeastRoughness(training, restLogs));
    }

    /// <summary>Few features leave the classes overlapping, and a hand that ignores a firm effort is worse than one that twitches.</summary>
    private static void SpareFirmEfforts(Chain network, Dense last, Row[] rows)
    {
        Example[] firm = [.. rows.Where(row => row.IsFirm).Select(row => new Example(row.Inputs, new float[IntentModel.Outputs]))];
        double[][] outputs = firm.Length == 0 ? [] : new NetworkFit(network).Predict(firm);
        for (int output = 0; output < IntentModel.Outputs && outputs.Length > 0; output++)
        {
            double high = outputs.Select(row => row[output]).LowerQuantile(SparedShare);
            last.Biases.Value.Values[output] -= (float)Math.Max(0, high);
        }
    }

    /// <summary>Well below any that the wearer showed. With one channel the roughness is always 0, and above this.</summary>
    private static int LeastRoughness(TrainingExamples training, int[] restLogs)
    {
        var pattern = new ChannelPattern(restLogs);
        int RoughnessAfter(Example example)
        {
            pattern.Update(example.Sums!, ~training.Inputs.Losses.UsedMask);
            return pattern.Roughness;
        }

        return (int)training.Files.SelectMany(file => file).Select(RoughnessAfter).LowerQuantile(0.002) - (FixedMath.Octave / 3);
    }

    private static IEnumerable<Row> Rows(
        LabelledStretches stretches, bool hasStill, TrainingExamples training, int[] restLogs, Random random)
    {
        (double Weight, Func<IEnumerable<LabelledHop>> Make)[] kinds =
        [
            (10, stretches.Intent),
            (4, stretches.Interference),
            (4, stretches.Noise),
            (stretches.HasPatterns ? 3 : 0, stretches.Unfamiliar),
            (stretches.HasClench ? 4.5 : 0, stretches.Clench),
            (hasStill ? 6 : 0, stretches.Still),
        ];
        (SignalPlan signal, InputPlan plan) = (training.Signal, training.Inputs);
        int warmHops = (int)(WarmS * signal.RateHz / signal.HopSamples), hops = (int)(StretchS * signal.RateHz / signal.HopSamples);
        var sums = new HopSums(signal.Channels);
        foreach ((double weight, Func<IEnumerable<LabelledHop>> make) in kinds)
        {
            for (int made = 0; made < weight * HopsPerWeight; made += hops)
            {
                // A fresh stage starts as if the first hop had always been there.
                InputStage stage = Augmentation.Unwatched(signal, plan);
                var pattern = new ChannelPattern(restLogs);
                foreach ((int index, LabelledHop hop) in make().Take(warmHops + hops).Index())
                {
                    hop.Hop.WriteTo(sums);
                    short[] inputs = Augmentation.InputsOf(stage, sums, hop.Source, plan);
                    pattern.Update(sums, ~plan.Losses.UsedMask);
                    if (index >= warmHops && hop.Class is { } known)
                    {
                        bool isFirm = known == SignalClass.Intent && Array.Exists(hop.Source.Efforts, effort => Math.Abs(effort) > Firm);
                        yield return new Row([.. inputs, (short)pattern.Roughness], known, isFirm);
                    }
                }
            }
        }
    }

    /// <summary>Minimises the cross-entropy of a softmax in which intent's output is fixed at 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Train(Chain network, Row[] rows, RandomLosses losses, Random random)
    {
        var optimiser = new Adam(network.Parameters);
        Matrix batch = new(rows[0].Inputs.Length, BatchSize), gradient = new(IntentModel.Outputs, BatchSize);
        var classes = new SignalClass[BatchSize];
        Span<float> odds = stackalloc float[IntentModel.Outputs];
        for (int step = 0; step < Steps; step++)
        {
            for (int column = 0; column < BatchSize; column++)
            {
                (short[] inputs, classes[column], _) = rows[random.Next(rows.Length)];
                NetworkFit.SetColumn(batch, column, losses.Apply(inputs, random.Chance(0.5) ? losses.Draw() : 0));
            }

            Matrix outputs = network.Forward(batch);
            for (int column = 0; column < BatchSize; column++)
            {
                float total = 1;
                for (int output = 0; output < odds.Length; output++)
                {
                    odds[output] = MathF.Exp(Math.Clamp(LogOddsPerOutput * outputs[output, column], -30, 30));
                    total += odds[output];
                }

                for (int output = 0; output < odds.Length; output++)
                {
                    float wanted = (int)classes[column] == output + 1 ? 1 : 0;
                    gradient[output, column] = ((odds[output] / total) - wanted) * LogOddsPerOutput / BatchSize;
                }
            }

            network.Backward(gradient, toInput: false);
            optimiser.Step(FirstRate * (Steps - step) / Steps, Penalty);
        }
    }

    private readonly record struct Row(short[] Inputs, SignalClass Class, bool IsFirm);
}
