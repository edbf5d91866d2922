namespace EmgForce.Bench.Page;

/// <summary>An action is sound, but something else must happen first. The message tells the user what.</summary>
internal sealed class NotReadyException(string message) : Exception(message);
