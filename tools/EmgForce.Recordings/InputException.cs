namespace EmgForce.Recordings;

/// <summary>A problem that the user can mend. The message names the file, the cause and the cure.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
