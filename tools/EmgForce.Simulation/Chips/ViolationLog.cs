namespace EmgForce.Simulation.Chips;

/// <summary>Lists each kind once, so that a fault repeated in every frame costs no memory.</summary>
internal sealed class ViolationLog
{
    private readonly List<Violation> _seen = [];

    public IReadOnlyList<Violation> Seen => _seen;

    public void Add(Violation violation)
    {
        if (!_seen.Contains(violation))
        {
            _seen.Add(violation);
        }
    }
}
