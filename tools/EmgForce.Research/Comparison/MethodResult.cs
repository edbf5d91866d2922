using System.Text.Json.Serialization;

namespace EmgForce.Research.Comparison;

/// <summary>One method's scores: means over targets, then over a subject's test files, then over subjects.</summary>
/// <param name="Name">The method's.</param>
/// <param name="FitsBoard">Whether it is a board's model, scored after quantising.</param>
/// <param name="Subjects">In the protocol's order.</param>
internal sealed record MethodResult(
    string Name, bool FitsBoard, [property: JsonPropertyOrder(1)] IReadOnlyList<SubjectResult> Subjects)
{
    public double? R2 => Mean(agreement => agreement.R2);

    public double? AdjustedR2 => Mean(agreement => agreement.AdjustedR2);

    public double? R => Mean(agreement => agreement.R);

    public double? Rmse => Mean(agreement => agreement.Rmse);

    public double? Mae => Mean(agreement => agreement.Mae);

    public double? NmsePercent => Mean(agreement => agreement.NmsePercent);

    public double? Bias => Mean(agreement => agreement.Bias);

    /// <summary>For one model, by the clock on the wall.</summary>
    public double TrainingS => Subjects.Average(subject => subject.Files.Average(file => file.TrainingS));

    /// <summary>Of the largest model's file.</summary>
    public int Bytes => Subjects.Max(subject => subject.Files.Max(file => file.Bytes));

    private double? Mean(Func<Agreement, double?> measure) => Subjects.Average(subject => subject.Mean(measure));
}

internal sealed record SubjectResult(string Name, [property: JsonPropertyOrder(1)] IReadOnlyList<FileResult> Files)
{
    public double? R2 => Mean(agreement => agreement.R2);

    internal double? Mean(Func<Agreement, double?> measure) => Files.Average(file => file.Targets.Values.Average(measure));
}

/// <summary>How a model did on one held-out recording.</summary>
internal sealed record FileResult(
    string File, double TrainingS, int Bytes, IReadOnlyDictionary<string, Agreement> Targets, [property: JsonIgnore] ReportCase Case);

internal sealed record MethodFailure(string Name, string Reason);
