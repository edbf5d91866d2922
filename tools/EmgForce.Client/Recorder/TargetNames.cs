using EmgForce.Models;
using EmgForce.Recordings;

namespace EmgForce.Client.Recorder;

internal static class TargetNames
{
    /// <summary>Refuses names that a file's header would change, or that no model could tell apart.</summary>
    public static void Check(IReadOnlyList<string> names, string option)
    {
        if (names.Count is 0 or > Model.MaxDofs)
        {
            throw new InputException($"{option} takes 1 to {Model.MaxDofs} names, not {names.Count}.");
        }

        if (names.FirstOrDefault(name => name == "" || !BdfSignal.Fits(name, BdfSignal.LabelLength)
            || name.EndsWith("DF Annotations", StringComparison.Ordinal)) is { } unfit)
        {
            throw new InputException(
                $"'{unfit}' cannot label a BDF signal. Give {option} names of 1 to {BdfSignal.LabelLength} ASCII characters.");
        }

        if (names.GroupBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new InputException($"{option} names '{twice.Key}' twice. Name each once.");
        }
    }
}
