namespace EmgForce.Training.Intention;

/// <summary>A made-up hop, with what it should be taken for; or null where that is in doubt.</summary>
internal readonly record struct LabelledHop(MadeUpHop Hop, SignalClass? Class, Example Source);

/// <summary>Makes up endless stretches of each class of signal from the wearer's own hops.</summary>
internal sealed class LabelledStretches(IReadOnlyList<Example> real, IReadOnlyList<HopSums> still, SignalPlan signal, Random random)
{
    private const float Moving = 0.1f, Firm = 0.45f;

    private readonly int _channels = signal.Channels;
    private readonly double _hopS = (double)signal.HopSamples / signal.RateHz;
    private readonly Example[] _motions = [.. real.Where(example => example.Efforts.Any(effort => Math.Abs(effort) > 2 * Moving))];
    private readonly MadeUpHop _hop = new(signal.Channels), _added = new(signal.Channels), _second = new(signal.Channels);

    /// <summary>Per DoF that goes both ways, the firm hops of each way.</summary>
    private readonly (Example[] One, Example[] Other)[] _opposed = [.. real[0].Efforts
        .Select((_, dof) => (One: Stronger(real, dof, 1), Other: Stronger(real, dof, -1)))
        .Where(ways => Math.Min(ways.One.Length, ways.Other.Length) * signal.HopSamples > signal.RateHz / 2)];

    public RestingHops Rest { get; } = RestingHops.Of(real);

    public bool HasClench => _opposed.Length > 0;

    public bool HasPatterns => _channels > 1 && _motions.Length > 0;

    /// <summary>
    /// Whether the regressor has seen other motions, or the wearer has shown what is to move nothing. If not, only a narrow
    /// idea of the one taught pattern keeps the rest of the arm from driving it.
    /// </summary>
    public bool KnowsOtherMotions => real[0].Efforts.Length > 1 || still.Count > 0;

    /// <summary>Rest and taught motions, singly and in pairs, as another day, fatigue and mild noise would change them.</summary>
    public IEnumerable<LabelledHop> Intent()
    {
        int first = random.Next(real.Count), second = random.Chance(0.35) ? random.Next(real.Count) : -1;
        double[] gains = random.Gains(_channels, random.Uniform(0, KnowsOtherMotions ? 0.4 : 0.2));
        (double effort, double power, double brace) = (random.LogUniform(0.7, 1.8), random.Uniform(1, 2), random.Uniform(0, 0.25));
        double shift = random.Chance(0.4) ? random.Uniform(0.65, 1.15) : 1;
        double noiseTimesRest = random.Chance(0.4) ? random.Uniform(0.3, 2.5) : 0;
        var noise = new ContactNoise(random, signal, Rest.Lengths, noiseTimesRest);
        for (int hop = 0; ; hop++)
        {
            first = random.Chance(_hopS / 1.5) ? random.Next(real.Count) : first;
            Example one = real[(first + hop) % real.Count];
            bool moves = Array.Exists(one.Efforts, value => Math.Abs(value) > Moving);
            _hop.Set(one.Sums!);
            if (moves && second >= 0)
            {
                // Of the same DoF, only as much is added as braces any strong effort.
                Example other = real[(second + hop) % real.Count];
                double share = !Augmentation.ShareADof(one, other) ? 1
                    : Math.Min(1, brace * SummedRecordings.Activity(one.Sums!) / (1 + SummedRecordings.Activity(other.Sums!)));
                _hop.Add(_second.Set(other.Sums!).Scale(gains, share), power);
            }

            _hop.Scale(gains, moves ? effort : 1).Shift(moves ? shift : 1);
            bool drowned = noiseTimesRest > 0.8 && HighestOverRest(_hop.Lengths) < 2 * noiseTimesRest;
            yield return new(noiseTimesRest > 0 ? _hop.Add(noise.Next()) : _hop, drowned ? null : SignalClass.Intent, one);
        }
    }

    public IEnumerable<LabelledHop> Noise()
    {
        var noise = new ContactNoise(random, signal, Rest.Lengths, random.LogUniform(1.1, 10));
        return OverRest(SignalClass.Noise, _ => noise.Next());
    }

    public IEnumerable<LabelledHop> Interference()
    {
        var source = new OutsideSource(random, signal, LengthsOfASource());
        return OverRest(SignalClass.Interference, _ => source.Next());
    }

    /// <summary>A real motion whose channels are out of proportion.</summary>
    public IEnumerable<LabelledHop> Unfamiliar()
    {
        double[] gains = random.Gains(_channels, 1);
        for (int pass = random.Next(3); pass > 0 && _channels > 4; pass--)
        {
            // A muscle reaches neighbouring electrodes alike.
            gains = [.. gains.Select((gain, channel) => gain * gains[(channel + 1) % _channels])];
        }

        double deviation = random.LogUniform(real[0].Efforts.Length > 1 ? 0.7 : 0.25, 1.2);
        double exponent = deviation / Math.Sqrt(gains.Average(gain => Math.Pow(Math.Log(gain), 2)));
        gains = Array.ConvertAll(gains, gain => Math.Pow(gain, exponent));
        (int first, double effort, double shift) = (random.Next(_motions.Length), random.LogUniform(0.6, 2), random.Uniform(0.8, 1.2));
        return OverRest(
            SignalClass.Unfamiliar, hop => _added.Set(_motions[(first + hop) % _motions.Length].Sums!).Scale(gains, effort).Shift(shift));
    }

    /// <summary>What the wearer recorded as moving nothing.</summary>
    public IEnumerable<LabelledHop> Still()
    {
        (int first, double effort) = (random.Next(still.Count), random.LogUniform(0.7, 1.5));
        double[] gains = random.Gains(_channels, random.Uniform(0, 0.2));
        return OverRest(SignalClass.Unfamiliar, hop => _added.Set(still[(first + hop) % still.Count]).Scale(gains, effort), replaces: true);
    }

    public IEnumerable<LabelledHop> Clench()
    {
        (Example[] one, Example[] other) = _opposed[random.Next(_opposed.Length)];
        (int first, int second, double power) = (random.Next(one.Length), random.Next(other.Length), random.Uniform(1.5, 2));
        double[] gains = random.Gains(_channels, random.Uniform(0, 0.15));
        (double effort, double balance) = (random.LogUniform(0.8, 1.5), random.LogNormal(0.15));
        return OverRest(SignalClass.Clench, hop => _added.Set(one[(first + hop) % one.Length].Sums!).Scale(gains, effort * balance)
            .Add(_second.Set(other[(second + hop) % other.Length].Sums!).Scale(gains, effort / balance), power));
    }

    private static Example[] Stronger(IReadOnlyList<Example> real, int dof, int sign)
    {
        Example[] firm = [.. real.Where(example => sign * example.Efforts[dof] > Firm)];
        double least = firm.Length == 0 ? 0 : firm.Select(example => SummedRecordings.Activity(example.Sums!)).LowerQuantile(0.3);
        return [.. firm.Where(example => SummedRecordings.Activity(example.Sums!) >= least)];
    }

    /// <summary>How strongly one source reaches each electrode.</summary>
    private double[] LengthsOfASource()
    {
        if (_motions.Length > 0 && random.Chance(0.2))
        {
            // It may happen to reach them just as a motion does.
            double effort = random.LogUniform(0.7, 2);
            return [.. _added.Set(_motions[random.Next(_motions.Length)].Sums!).Lengths.ToArray().Select(length => effort * length)];
        }

        double[] weights = random.Gains(_channels, random.Uniform(0.1, 1));
        if (random.Chance(0.35))
        {
            // One or two poorly seated electrodes take nearly all of it.
            weights = Array.ConvertAll(weights, weight => weight * random.LogUniform(0.01, 0.2));
            weights[random.Next(_channels)] = 1;
            weights[random.Next(_channels)] = random.Uniform(0.5, 1.5);
        }

        double level = Math.Exp(Rest.Lengths.Average(Math.Log)) * random.LogUniform(1.5, 80);
        return Array.ConvertAll(weights, weight => weight * level);
    }

    /// <summary>
    /// Turns a signal on and off over the wearer's rest. It keeps its class while the slow features remember it, since they
    /// would move the limb as it fades.
    /// </summary>
    private IEnumerable<LabelledHop> OverRest(SignalClass kind, Func<int, MadeUpHop> added, bool replaces = false)
    {
        const double MemoryS = 0.25;
        int first = random.Next(Rest.Hops.Length);
        bool on = random.Chance(0.6);
        double remembered = 0;
        for (int hop = 0; ; hop++)
        {
            on ^= random.Chance(_hopS / (on ? 1.5 : 0.7));
            Example rest = Rest.Hops[(first + hop) % Rest.Hops.Length];
            MadeUpHop? extra = on ? added(hop) : null;
            double now = extra is null ? 0 : HighestOverRest(extra.Lengths);
            remembered += (now - remembered) * Math.Min(1, _hopS / MemoryS);

            // Below this multiple of rest, nothing can tell one faint signal from another.
            double plain = kind == SignalClass.Noise ? 1.5 : kind == SignalClass.Interference ? 2 : 2.3;
            SignalClass? label = Math.Max(now, remembered) > plain ? kind : !on && remembered < 0.5 ? SignalClass.Intent : null;
            _hop.Set(rest.Sums!);
            yield return new(extra is null ? _hop : replaces ? extra : _hop.Add(extra), label, rest);
        }
    }

    private double HighestOverRest(ReadOnlySpan<double> lengths)
    {
        double highest = 0;
        for (int channel = 0; channel < lengths.Length; channel++)
        {
            highest = Math.Max(highest, lengths[channel] / Rest.Lengths[channel]);
        }

        return highest;
    }
}
