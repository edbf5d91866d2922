using EmgForce.Research.Comparison;
using EmgForce.Research.Reports;
using EmgForce.Research.Selection;
using EmgForce.Training.Evaluation;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce sweep</c>: a model's score against one setting.</summary>
internal static class SweepCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = Inputs.Files("Recordings of one wearer.");
        var test = new Option<string>("--test")
        {
            Description = "The recording to score on; by default the last, or the last quarter of a lone one.",
            HelpName = "FILE",
        };
        var over = new Option<string>("--over") { Description = "The setting to vary.", Required = true };
        var model = new Option<string>("--model")
        {
            Description = "A name that compare takes.",
            HelpName = "KIND",
            DefaultValueFactory = _ => Sweep.DefaultModel,
        };
        var plot = PictureOption.Plot("Also draw the scores.");
        var json = Inputs.Json();
        over.AcceptOnlyFromAmong("window", "channels", "features");
        model.AcceptOnlyFromAmong([.. MethodComparison.Names]);
        var command = new Command("sweep", "Score a model against window length, channel count or feature set.")
        {
            files, test, over, model, plot, json,
        };
        var fitting = new FittingOptions();
        var desktop = new DesktopOptions();
        var recordings = new RecordingOptions();
        fitting.AddTo(command);
        desktop.AddTo(command);
        recordings.AddTo(command);
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(files);
            string heldOut = parsed.GetValue(test) ?? paths[^1];
            string? plotPath = plot.CheckedPath(parsed, [.. paths, heldOut]);
            Recording Read(string path) => recordings.Read(parsed, path, terminal);
            Recording[] training = [.. paths.Where(path => path != heldOut && !OutputOption.IsSameFile(path, heldOut)).Select(Read)];
            MethodOptions options = desktop.Read(parsed, fitting.Read(parsed));
            var sweep = new Sweep(training, Read(heldOut), parsed.GetRequiredValue(model), options, terminal.Note);
            SweepResult result = sweep.Run(Enum.Parse<SweepAxis>(parsed.GetRequiredValue(over), ignoreCase: true));
            PictureOption.Write(plotPath, () => SweepPlot.Svg(result), terminal);
            foreach (string target in result.Unexplained())
            {
                terminal.Note($"No setting explains '{target}', so the mean says little. If it hardly moves in what was held out, "
                    + "name a recording in which it does with --test.");
            }

            if (parsed.GetValue(json))
            {
                terminal.PrintJson(result);
            }
            else
            {
                Print(result, terminal);
            }
        });
        return command;
    }

    private static void Print(SweepResult result, Terminal terminal)
    {
        terminal.Print($"R² of {result.Model}, with {result.HeldOut} held out:");
        terminal.PrintTable(
            [result.Heading(), "Mean", .. result.Points[0].Targets.Select(target => target.Name)],
            result.Points.Select(point =>
                point.Targets.Select(target => target.R2).Prepend(point.R2).Select(ScoreTable.Text).Prepend(point.Setting)));
        terminal.Print(ScoreBasis.AsRecorded);
        if (result.Over == SweepAxis.Channels)
        {
            string[] ranking = result.Points.Last(point => point.Uses is not null).Uses!;
            terminal.Print($"Channels were added in this order: {string.Join(", ", ranking)}.");
        }
    }
}
