namespace EmgForce.Recordings.Formats.Matlab.Layouts;

/// <summary>An array of a workspace that may hold signals, and what its name and its neighbours say of it.</summary>
internal sealed class Series
{
    private const double LengthTolerance = 0.01;
    private static readonly string[] ClassWords = ["label", "class", "stimul", "gesture"];
    private static readonly string[] DerivedWords = ["filt", "rms", "env", "rect", "norm", "mvc", "smooth", "feat", "mav", "fft"];
    private static readonly string[] LabelWords = ["label", "name", "title", "chan", "column", "header", "muscle"];

    /// <param name="variable">Holds numbers.</param>
    /// <param name="neighbours">The other fields of its struct, or the file's other variables.</param>
    public Series(Variable variable, IEnumerable<Variable> neighbours)
    {
        Variable = variable;
        Numbers = (MatNumbers)variable.Value;
        Role = variable.Lineage.Select(level => RoleOf(level.Name, level == variable)).FirstOrDefault(role => role is not null);
        string[]? Texts(Func<string, bool> named, bool oneForAll) => Role == SignalRole.Time ? null : neighbours
            .Where(other => named(other.Name)).Select(other => MatText.Lines(other.Value))
            .FirstOrDefault(lines => lines.Length == Vectors.Length || (oneForAll && lines.Length == 1));

        // A lone text names a vector only in a struct of its own; at the top it is more likely the subject's name.
        Labels = Vectors.Length > 1 || (variable.Parent is not null && Role is null && Mentions(variable.Name, ["data", "value", "signal"]))
            ? Texts(name => Mentions(name, LabelWords), oneForAll: false) : null;

        // A plain "unit" beside emg and force is the EMG's.
        bool ownsPlainUnit = RoleOf(variable.Name, innermost: true) is null or SignalRole.Emg;
        Units = Texts(
            name => Mentions(name, ["unit"]) && (Mentions(name, [variable.Name]) || (ownsPlainUnit && name.Length <= "units".Length)),
            oneForAll: true);
    }

    public Variable Variable { get; }

    public MatNumbers Numbers { get; }

    public MatVector[] Vectors => Numbers.Vectors;

    public int Length => Numbers.Length;

    /// <summary>By the innermost name that tells.</summary>
    public SignalRole? Role { get; }

    /// <summary>One for each vector, if the file has them.</summary>
    public string[]? Labels { get; }

    /// <summary>One for each vector or one for all, if the file has them.</summary>
    public string[]? Units { get; }

    /// <summary>Named like something computed from the raw signal.</summary>
    public bool IsDerived => Mentions(Variable.Name, DerivedWords);

    /// <summary>The vector that may be a clock: one named so, or the first column of a table.</summary>
    public MatVector? Clock => Vectors[0] is { NeverFalls: true } vector && vector.Last > vector.First
        && (Role == SignalRole.Time || (Vectors is [_, { NeverFalls: false }, ..] && HasSmallSteps(vector))) ? vector : null;

    /// <summary>Recorders often stop their streams a few rows apart.</summary>
    public bool IsAsLongAs(Series other) => Math.Abs(Length - other.Length) <= LengthTolerance * other.Length;

    private bool HasSmallSteps(MatVector vector) => vector.LargestStep < 10 * (vector.Last - vector.First) / (Length - 1);

    private static bool Mentions(string name, string[] words) => words.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));

    // A struct called "session" or "trial" says nothing of its fields.
    private static SignalRole? RoleOf(string name, bool innermost) => new LabelClues(name) switch
    {
        { NamesTime: true } when innermost => SignalRole.Time,
        { NamesImu: true } => SignalRole.Imu,
        _ when innermost && Mentions(name, ClassWords) => SignalRole.Other,
        { NamesEmg: true } => SignalRole.Emg,
        { NamesMeasurement: true } => SignalRole.Target,
        { NamesBookkeeping: true } when innermost && !Mentions(name, ["trial", "session", "subject"]) => SignalRole.Other,
        _ => null,
    };
}
