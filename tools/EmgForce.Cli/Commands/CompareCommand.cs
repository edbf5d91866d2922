using EmgForce.Cli.Commands.Device;
using EmgForce.Research.Comparison;
using EmgForce.Research.Reports;
using EmgForce.Research.Selection;
using EmgForce.Training.Evaluation;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce compare</c>: methods ranked on held-out data.</summary>
internal static class CompareCommand
{
    private const string All = "all";

    public static Command Create(Terminal terminal)
    {
        var files = Inputs.Files("Recordings of one wearer, or a folder for each subject.");
        var test = new Option<string[]>("--test")
        {
            Description = "A file or folder to hold out; by default, a folder's test.* or else each repetition in turn.",
            HelpName = "FILE",
        };
        var across = new Option<bool>("--across-subjects") { Description = "Hold out each subject's folder in turn." };
        var models = new Option<string[]>("--models")
        {
            Description = $"By default auto and the quick ones. Choose {All}, or from: {string.Join(", ", MethodComparison.Names)}.",
            HelpName = "A,B",
        };
        var json = Inputs.Json();
        var report = PictureOption.Report();
        var command = new Command("compare", "Rank methods on held-out recordings.") { files, test, across, models, json, report };
        var fitting = new FittingOptions();
        var desktop = new DesktopOptions();
        var recordings = new RecordingOptions();
        var selection = new SelectionOption();
        command.Options.Add(selection);
        fitting.AddTo(command);
        desktop.AddTo(command);
        recordings.AddTo(command);
        models.Validators.Add(result =>
        {
            if (Names(result.Tokens.Select(token => token.Value)).Except(MethodComparison.Names).FirstOrDefault() is { } unknown)
            {
                result.AddError($"There is no method '{unknown}'. Choose from: {string.Join(", ", MethodComparison.Names)}.");
            }
        });
        command.Validators.Add(result =>
        {
            if (result.GetResult(test) is { Implicit: false } && result.GetResult(across) is { Implicit: false })
            {
                result.AddError("--test and --across-subjects both say what to hold out. Give only one.");
            }
        });
        command.SetAction(parsed =>
        {
            var compared = new ComparedFiles(parsed.GetRequiredValue(files), parsed.GetValue(test) ?? [], terminal);
            string? reportPath = report.CheckedPath(parsed, compared.Paths);
            TrainingOptions training = fitting.Read(parsed);
            string[] names = [.. parsed.GetValue(models) is [_, ..] lists ? Names(lists) : MethodComparison.DefaultNames];
            (SelectionFile chosen, MethodOptions signals) = selection.Read(parsed, desktop.Read(parsed, training), names, terminal);
            SubjectFiles[] subjects = compared.Read(path => chosen.Apply(recordings.Read(parsed, path, terminal)));
            Protocol protocol = parsed.GetValue(across) ? Protocol.Across(subjects) : Protocol.Within(subjects);
            if (desktop.All.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given
                && names.Intersect(Trainer.Kinds.Append(Trainer.Auto)).Any())
            {
                terminal.Note($"{given.Name} applies to desktop methods only; board models are trained as usual.");
            }

            using var interruption = new Interruption();
            ComparisonResult outcome = new MethodComparison(protocol, signals, terminal.Note).Run(names, interruption.Token);
            if (outcome.Models.Count == 0)
            {
                throw new InputException("No method finished.") { Details = outcome.ToRanking().Findings };
            }

            Print(outcome, parsed.GetValue(json), terminal);
            PictureOption.Write(reportPath, () => HtmlReport.Render(outcome.ToReport()), terminal);
            return interruption.Token.IsCancellationRequested ? App.Failure : 0;
        });
        return command;
    }

    private static IEnumerable<string> Names(IEnumerable<string> lists) =>
        lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))
            .SelectMany(name => name == All ? MethodComparison.Names : [name]);

    private static void Print(ComparisonResult outcome, bool asJson, Terminal terminal)
    {
        if (asJson)
        {
            terminal.PrintJson(outcome);
            foreach (MethodFailure failure in outcome.Unfinished)
            {
                terminal.Note($"No result for {failure.Name}: {failure.Reason}");
            }

            return;
        }

        Ranking ranking = outcome.ToRanking();
        terminal.Print(outcome.Protocol);
        terminal.Print(ScoreBasis.AsRecorded);
        terminal.PrintTable(ranking.Headings, ranking.Rows.Select(row => row.Cells));
        if (outcome.Models[0].Subjects is { Count: > 1 } subjects)
        {
            terminal.PrintTable(
                ["R² by subject", .. subjects.Select(subject => Path.GetFileName(Path.TrimEndingDirectorySeparator(subject.Name)))],
                outcome.Models.Select(model =>
                    model.Subjects.Select(subject => ScoreTable.Text(subject.R2)).Prepend(model.Name)));
        }

        foreach (string finding in ranking.Findings)
        {
            terminal.Print(finding);
        }
    }
}
