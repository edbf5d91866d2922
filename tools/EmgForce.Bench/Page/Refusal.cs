using Microsoft.AspNetCore.Http;

namespace EmgForce.Bench.Page;

/// <summary>A request that is not carried out, with its HTTP status and a message for the user.</summary>
internal sealed class Refusal(int status, string message) : Exception(message)
{
    public int Status { get; } = status;

    /// <summary>The request is sound, but something else must happen first.</summary>
    public static Refusal NotYet(string message) => new(StatusCodes.Status409Conflict, message);
}
