using System.Collections.Concurrent;

namespace EmgForce.Training;

internal static class Notes
{
    /// <summary>For work that fits many models to the same files. Each fit's own steps, which end in dots, are left out.</summary>
    public static Action<string> Once(Action<string> note)
    {
        ConcurrentDictionary<string, bool> said = [];
        return text =>
        {
            if (!text.EndsWith("...", StringComparison.Ordinal) && said.TryAdd(text, true))
            {
                note(text);
            }
        };
    }
}
