using OxyPlot;

namespace EmgForce.Training.Plotting;

/// <summary>Intent against command, a panel for each DoF. The two differ in weight and shade, not in colour.</summary>
internal static class IntentPlot
{
    /// <summary>Shared by all the lines, so that the file stays small however long the recording is.</summary>
    private const int PointBudget = 6000;

    public static string Svg(string title, IReadOnlyList<(string Name, double[] TimesS, double[] Intent, double[] Command)> dofs)
    {
        ArgumentOutOfRangeException.ThrowIfZero(dofs.Count);
        var plot = new StackedPlot(title, "thick grey: intent; thin black: command", dofs.Count, panelPx: 170);
        int points = Math.Max(2, PointBudget / (2 * dofs.Count));
        foreach ((string name, double[] timesS, double[] intent, double[] command) in dofs)
        {
            if (intent.Length != timesS.Length || command.Length != timesS.Length)
            {
                throw new ArgumentException($"'{name}' needs one intent and one command for each time.", nameof(dofs));
            }

            double reach = 1.1 * intent.Concat(command).Where(double.IsFinite).Select(Math.Abs).Append(1).Max();
            plot.AddPanel(name, -reach, reach);
            plot.AddLine(StackedPlot.Extremes(timesS.Length, n => timesS[n], n => intent[n], points), OxyColor.FromRgb(180, 180, 180), 4);
            plot.AddLine(StackedPlot.Extremes(timesS.Length, n => timesS[n], n => command[n], points), OxyColors.Black, 1);
        }

        return plot.ToSvg();
    }
}
