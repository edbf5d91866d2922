using EmgForce.Client;
using EmgForce.Client.Recorder;
using EmgForce.Recordings;

namespace EmgForce.Bench.Guidance;

/// <summary>
/// Each round takes every motion both ways in every posture, so that any round can be held out of training. It ends with a few
/// pairs of motions, which a model cannot learn from single ones.
/// </summary>
internal sealed class GuidedProtocol
{
    public const int DefaultRounds = 3;
    public const int MostRounds = 9;
    public const int MostPostures = 5;

    private const int LongestPosture = 40;
    private const double PairEffort = 0.6;

    /// <summary>Pairs fill a round up to this. Three such rounds and the daily activity take under three minutes.</summary>
    private const int RepetitionsPerRound = 9;

    /// <exception cref="InputException">A name or a count is unfit.</exception>
    public GuidedProtocol(
        IReadOnlyList<string> motions, int rounds = DefaultRounds, IReadOnlyList<string>? postures = null, bool withPairs = true)
    {
        TargetNames.Check(motions, "--motions");
        (Motions, Rounds, Postures) = (motions, rounds, postures ?? []);
        if (rounds is < 1 or > MostRounds)
        {
            throw new InputException($"A guided recording has 1 to {MostRounds} rounds, not {rounds}.");
        }

        if (Postures.Count > MostPostures
            || Postures.Any(name => string.IsNullOrWhiteSpace(name) || name.Length > LongestPosture || name.Any(char.IsControl)))
        {
            throw new InputException($"Name at most {MostPostures} postures, each in 1 to {LongestPosture} characters.");
        }

        Repetitions =
        [
            .. (from round in Enumerable.Range(0, rounds)
                from posture in Postures.DefaultIfEmpty()
                from sign in (int[])[1, -1]
                from motion in Enumerable.Range(0, motions.Count)
                let cue = new Cue(motion, sign * CuePlan.Efforts[round % CuePlan.Efforts.Length], Repetition.CountdownS)
                select new Repetition(0, round, motions[motion], posture, cue))
            .Concat(withPairs ? Pairs() : [])
            .OrderBy(repetition => repetition.Round)
            .Select((repetition, index) => repetition with { Index = index }),
        ];
    }

    public IReadOnlyList<string> Motions { get; }

    public int Rounds { get; }

    public IReadOnlyList<string> Postures { get; }

    public IReadOnlyList<Repetition> Repetitions { get; private set; }

    public int Seconds => Repetitions.Count * Repetition.Seconds;

    /// <summary>A copy that cues only the directions that the plan allows.</summary>
    public GuidedProtocol Within(CuePlan plan)
    {
        var copy = (GuidedProtocol)MemberwiseClone();
        copy.Repetitions = [.. Repetitions.Select(repetition => repetition with { Cue = plan.Allowed(repetition.Cue) })];
        return copy;
    }

    /// <summary>Records one repetition, as <see cref="WholeTake"/> does.</summary>
    /// <param name="force">A gauge, whose readings are then the targets.</param>
    /// <param name="note">Hears the recorder's warnings.</param>
    public Recording Record(
        BoardClient client, Repetition repetition, string path, Action<RecordingProgress> progress, CancellationToken cancel,
        ForceGauge? force = null, Action<string>? note = null)
    {
        var plan = new RecordingPlan(Repetition.Seconds, new CuePlan(Motions) { Only = repetition.Cue }, force);
        return WholeTake.Record(client, plan, path, progress, note, cancel);
    }

    /// <summary>One recording for each round that has any repetition, as the trainer takes them.</summary>
    /// <param name="recorded">Gives a repetition's recording, or null if there is none.</param>
    public IReadOnlyList<Recording> JoinRounds(Func<Repetition, Recording?> recorded) =>
    [
        .. from round in Repetitions.GroupBy(repetition => repetition.Round)
           let parts = round.Select(recorded).OfType<Recording>().ToList()
           where parts.Count > 0
           select Splice.Join($"round {round.Key + 1}", parts),
    ];

    /// <summary>The rounds go on through the pairs, so that as many as possible are shown.</summary>
    private IEnumerable<Repetition> Pairs()
    {
        Cue[] all =
        [
            .. from signs in ((int First, int Second)[])[(1, 1), (-1, -1), (1, -1), (-1, 1)]
               from first in Enumerable.Range(0, Motions.Count)
               from second in Enumerable.Range(first + 1, Motions.Count - first - 1)
               select new Cue(first, signs.First * PairEffort, Repetition.CountdownS)
               {
                   Second = new Cue(second, signs.Second * PairEffort, Repetition.CountdownS),
               },
        ];
        int perRound = Math.Clamp(RepetitionsPerRound - (2 * Motions.Count), 0, all.Length);

        // A stride that shares no factor with their number reaches each once, and mixes the ways within a round.
        const int Stride = 5;
        return from index in Enumerable.Range(0, Rounds * perRound)
               let cue = all[index * Stride % all.Length]
               select new Repetition(0, index / perRound, Motions[cue.Motion], Postures.Count > 0 ? Postures[^1] : null, cue)
               {
                   SecondMotion = Motions[cue.Second!.Motion],
               };
    }
}
