namespace EmgForce.Boards;

/// <summary>Collects what is wrong with a description, so that the engineer learns it all at once.</summary>
internal sealed class Findings(string source)
{
    private const int MaxListed = 40;
    private readonly List<string> _problems = [];

    public string Source => source;

    public List<string> Warnings { get; } = [];

    /// <summary>False once a value was missing or unusable.</summary>
    public bool AllRead { get; private set; } = true;

    public void Refuse(string problem) => _problems.Add(problem);

    public void RefuseIf(bool wrong, string problem)
    {
        if (wrong)
        {
            Refuse(problem);
        }
    }

    public void Unreadable(string problem)
    {
        AllRead = false;
        Refuse(problem);
    }

    public void ThrowIfAny()
    {
        string[] problems = [.. _problems.Distinct()];
        if (problems.Length == 1)
        {
            throw new InputException($"{source}: {problems[0]}");
        }

        if (problems.Length > 1)
        {
            string cut = problems.Length > MaxListed ? ", of which these come first" : "";
            throw new InputException($"{source} has {problems.Length} problems{cut}:") { Details = [.. problems.Take(MaxListed)] };
        }
    }
}
