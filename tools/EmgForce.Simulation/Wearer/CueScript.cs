namespace EmgForce.Simulation.Wearer;

/// <summary>Intent over time: trapezoids in a seeded order, with rest before, between and after them.</summary>
internal sealed class CueScript
{
    private const double OpeningRestS = 2;
    private const double RampS = 0.6;
    private const double HoldS = 1;
    private const double RestS = 1;
    private const double CueS = RampS + HoldS + RampS + RestS;

    private static readonly double[] Directions = [1, -1];

    private readonly Intent[] _peaks;

    private CueScript(IEnumerable<Intent> peaks) => _peaks = [.. peaks];

    public double Seconds => OpeningRestS + _peaks.Length * CueS;

    /// <summary>Each DoF alone, both ways, at a light, a middling and a strong effort: 18 cues a pass.</summary>
    public static CueScript Singles(int seed, int passes = 1) => Shuffled(seed, passes, random =>
        from dof in Enumerable.Range(0, Intent.DofNames.Count)
        from direction in Directions
        from effort in new[] { 0.3, 0.6, 0.9 }
        select Intent.Along(dof, direction * (effort + random.Between(-0.1, 0.1))));

    /// <summary>Each pair of DoF in all four pairs of directions, at unequal efforts: 12 cues a pass.</summary>
    public static CueScript Combinations(int seed, int passes = 1) => Shuffled(seed, passes, random =>
        from first in Enumerable.Range(0, Intent.DofNames.Count)
        from second in Enumerable.Range(0, first)
        from firstDirection in Directions
        from secondDirection in Directions
        select Intent.Along(first, firstDirection * random.Between(0.3, 0.8))
            .Plus(Intent.Along(second, secondDirection * random.Between(0.3, 0.8))));

    public CueScript Then(CueScript next) => new(_peaks.Concat(next._peaks));

    /// <summary>The intent at a time from the start; rest outside the script.</summary>
    public Intent At(double timeS)
    {
        double cue = Math.Floor((timeS - OpeningRestS) / CueS);
        if (!(cue >= 0 && cue < _peaks.Length))
        {
            return default;
        }

        double intoS = timeS - OpeningRestS - cue * CueS;
        double level = Math.Min(intoS, RampS + HoldS + RampS - intoS) / RampS;
        return level > 0 ? _peaks[(int)cue].Times(Math.Min(level, 1)) : default;
    }

    private static CueScript Shuffled(int seed, int passes, Func<Random, IEnumerable<Intent>> onePass)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(passes);
        Random random = new(seed);
        return new CueScript(Enumerable.Range(0, passes).SelectMany(_ =>
        {
            Intent[] peaks = [.. onePass(random)];
            random.Shuffle(peaks);
            return peaks;
        }));
    }
}
