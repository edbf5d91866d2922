namespace EmgForce.Common;

/// <summary>A problem that the user can mend. The message names the file, the cause and the cure.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Where one file has several problems, a line for each.</summary>
    public IReadOnlyList<string> Details { get; init; } = [];
}
