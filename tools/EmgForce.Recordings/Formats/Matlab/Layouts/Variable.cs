namespace EmgForce.Recordings.Formats.Matlab.Layouts;

/// <summary>A value and its place in the file.</summary>
/// <param name="name">Of the variable or field. An item of a list has the list's.</param>
/// <param name="value">What it holds.</param>
/// <param name="parent">The struct or list that holds it; null at the top.</param>
/// <param name="number">Its place in a list, from 1.</param>
internal sealed class Variable(string name, MatValue value, Variable? parent, int number = 0)
{
    public string Name => name;

    public MatValue Value => value;

    public Variable? Parent => parent;

    /// <summary>As one would type it in MATLAB.</summary>
    public string Path => parent?.Value switch
    {
        null => name,
        MatList { IsCell: true } => $"{parent.Path}{{{number}}}",
        MatList => $"{parent.Path}({number})",
        _ => $"{parent.Path}.{name}",
    };

    /// <summary>Itself, and then whatever encloses it, outwards.</summary>
    public IEnumerable<Variable> Lineage
    {
        get
        {
            for (Variable? at = this; at is not null; at = at.Parent)
            {
                yield return at;
            }
        }
    }

    /// <summary>Everything in the file, at any depth, in the file's order.</summary>
    public static List<Variable> All(MatStruct file)
    {
        List<Variable> all = [];
        void Visit(MatValue holder, Variable? place)
        {
            IEnumerable<Variable> children = holder switch
            {
                MatStruct fields => fields.Fields.Select(field => new Variable(field.Name, field.Value, place)),
                MatList list => list.Items.Select((item, index) => new Variable(place!.Name, item, place, index + 1)),
                _ => [],
            };
            foreach (Variable child in children)
            {
                all.Add(child);
                Visit(child.Value, child);
            }
        }

        Visit(file, null);
        return all;
    }

    public static IEnumerable<string> Skipped(IEnumerable<Variable> variables) => variables
        .Where(variable => variable.Value is MatSkipped).Select(variable => $"{variable.Path} ({((MatSkipped)variable.Value).Kind})");

    /// <summary>Every variable is within null, which stands for the file.</summary>
    public bool IsWithin(Variable? scope) => scope is null || Lineage.Contains(scope);
}
