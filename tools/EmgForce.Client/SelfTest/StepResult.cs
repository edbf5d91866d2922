using System.Text.Json.Serialization;

namespace EmgForce.Client.SelfTest;

internal enum Verdict
{
    Pass,
    Fail,
    Skipped,
}

/// <param name="Cause">For a failure, what to check.</param>
internal sealed record StepResult(string Step, Verdict Verdict, string Expected, string Actual, string Cause)
{
    /// <summary>Only the processor's step has these two.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ProcessorSpeed? Measured { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ProcessorSpeed? Estimated { get; init; }

    internal static StepResult Of(string step, bool passed, string expected, string actual, string cause) =>
        new(step, passed ? Verdict.Pass : Verdict.Fail, expected, actual, passed ? "" : cause);

    internal static StepResult Absent(string step) => Skip(step, "the board has none");

    internal static StepResult Skip(string step, string reason) => new(step, Verdict.Skipped, "", reason, "");
}
