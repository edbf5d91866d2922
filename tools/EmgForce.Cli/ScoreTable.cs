using EmgForce.Training.Evaluation;

namespace EmgForce.Cli;

internal static class ScoreTable
{
    public static void Print(Score score, Terminal terminal) => terminal.PrintTable(
        ["Target", "R²", "RMSE"],
        [.. score.Targets.Select(target => new[] { target.Name, Text(target.R2), $"{target.Rmse:G3}" }), ["mean", Text(score.R2), ""]]);

    public static string Text(double? r2) => r2 is null ? "none (constant target)" : $"{r2:0.000}";
}
