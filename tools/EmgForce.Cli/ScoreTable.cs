using EmgForce.Client;
using EmgForce.Training.Cues;
using EmgForce.Training.Evaluation;

namespace EmgForce.Cli;

internal static class ScoreTable
{
    public static void Print(Score score, Terminal terminal) => terminal.PrintTable(
        ["Target", "R²", "RMSE"],
        [.. score.Targets.Select(target => new[] { target.Name, Text(target.R2), $"{target.Rmse:G3}" }), ["mean", Text(score.R2), ""]]);

    public static void Print(Score score, LaggedScore? lagged, Terminal terminal)
    {
        Print(score, terminal);
        terminal.Print(ScoreBasis.AsRecorded);
        if (lagged is not null)
        {
            terminal.Print($"Allowing for the wearer's lag of {lagged.LagMs} ms, as the page does, R² is {Text(lagged.R2)}: "
                + $"{string.Join(", ", lagged.Targets.Select(target => $"{target.Name} {Text(target.R2)}"))}.");
        }
    }

    public static void Print(ControlScore? control, Terminal terminal)
    {
        if (control is null)
        {
            terminal.Print("No control figures: they need targets that step between steady holds.");
            return;
        }

        static string[] Row(string name, double? value, string format, string meaning) =>
            [name, value?.ToString(format, CultureInfo.InvariantCulture) ?? "none", meaning];
        terminal.PrintTable(
            ["Control", "Value", "Meaning"],
            [
                Row("delay", control.DelayMs, "0 ms", "from the start of a hold to half its command"),
                Row("rest", control.Rest, "0.0 %", "of rest has a command"),
                Row("follows", control.Follows, "0.0 %", "of the time in firm holds, the right DoF moves the right way"),
                Row("crosstalk", control.Crosstalk, "0.0 %", "of the time in holds, another DoF moves too"),
                Row("graded", control.Graded, "0.00", "correlation of command with effort"),
                Row("reach", control.Reach, "0.00", "command in strong holds"),
            ]);
    }

    public static void Print(IEnumerable<PauseShare> pauses, Terminal terminal)
    {
        foreach (PauseShare pause in pauses)
        {
            terminal.Print($"For {100 * pause.Share:0.0#} % of the time, first at {pause.FirstS:0.0} s, {Wording.Held(pause.Reason)}.");
        }
    }

    public static string Text(double? r2) => r2 is null ? "none (constant target)" : $"{r2:0.000}";
}
