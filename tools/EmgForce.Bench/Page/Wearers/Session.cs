using EmgForce.Bench.Guidance;
using EmgForce.Recordings;

namespace EmgForce.Bench.Page.Wearers;

/// <summary>A plan of repetitions, and how far it has been recorded.</summary>
/// <param name="Verdicts">By the index of each repetition that is recorded.</param>
/// <param name="Pairs">Whether the plan has pairs of motions. Those of release 1.0 have none.</param>
internal sealed record Session(
    string[] Motions, string[] Postures, int Rounds, string? ForcePort, IReadOnlyDictionary<int, Verdict> Verdicts, bool Pairs = false)
{
    public GuidedProtocol Protocol() => new(Motions, Rounds, Postures, Pairs);

    /// <exception cref="InputException">The plan is unfit, or a verdict belongs to none of its repetitions.</exception>
    public void Check()
    {
        int count = Motions.Contains(null) ? 0 : Protocol().Repetitions.Count;
        if (count == 0 || Verdicts.Any(each => each.Key < 0 || each.Key >= count || each.Value?.Flaws.Contains(null) != false))
        {
            throw new InputException("The session's verdicts do not match its plan. Choose the motions again.");
        }
    }

    public bool IsGood(Repetition repetition) => Verdicts.GetValueOrDefault(repetition.Index) is { IsGood: true };

    /// <summary>Null once there is enough to train on and to hold out.</summary>
    public string? Lack()
    {
        IReadOnlyList<Repetition> all = Protocol().Repetitions;
        return Verdicts.Count < all.Count ? "Some repetitions are not recorded yet. Record them first."
            : all.Where(repetition => repetition.Cue.Second is null).GroupBy(repetition => repetition.Action)
                .FirstOrDefault(motion => motion.Where(IsGood).DistinctBy(good => good.Round).Count() < 2) is { } lacking
                ? $"“{lacking.Key}” needs good repetitions in two rounds. Redo its poor ones."
            : null;
    }
}
