using EmgForce.Research.Reports;
using EmgForce.Training.Cues;
using EmgForce.Training.Evaluation;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce evaluate</c>: the score of what <c>run</c> would log.</summary>
internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = Inputs.Model();
        var files = Inputs.Files("Recordings that training has not seen.");
        var json = Inputs.Json();
        var report = PictureOption.Report();
        var command = new Command("evaluate", "Score a model on recordings with targets.") { model, files, json, report };
        var recordings = new RecordingOptions();
        recordings.AddTo(command);
        command.SetAction(parsed =>
        {
            string modelPath = parsed.GetRequiredValue(model);
            string? reportPath = report.CheckedPath(parsed, [modelPath, .. parsed.GetRequiredValue(files)]);
            List<ReportCase> cases = [];
            DesktopModel? desktop = DesktopModelFile.IsAt(modelPath) ? DesktopModelFile.Load(modelPath) : null;
            TrainedModel? trained = desktop is null ? Inputs.BoardModel(modelPath) : null;
            string[] emg = trained?.EmgLabels ?? [.. desktop!.Conditioning.Channels.Select(channel => channel.Label)];
            var results = parsed.GetRequiredValue(files).Select(path =>
            {
                Recording recording = recordings.Read(parsed, path, terminal, emg);
                if (trained?.Description.Source.Files.Contains(Path.GetFileName(path)) == true)
                {
                    terminal.Note($"{path}: The model was trained on a file of this name. If it is that one, the score is too good.");
                }

                Playback? playback = trained is null ? null : Playback.Run(trained, recording, terminal.Note);
                IReadOnlyList<Trace> traces = playback is null
                    ? desktop!.Estimate(recording, terminal.Note) : Scoring.Traces(playback, recording);
                if (reportPath is not null)
                {
                    cases.Add(new ReportCase(recording, Path.GetFileName(modelPath), traces) { Conditioning = desktop?.Conditioning });
                }

                LaggedScore? lagged = LaggedScore.Of(traces, recording, trained?.Description.Source);
                return (File: path, Score: Scoring.Score(traces), Lagged: lagged, Control: playback is null
                    ? null : ControlScore.Of(playback, recording), Pauses: playback is null ? [] : PauseShare.Of(playback));
            }).ToList();
            PictureOption.Write(reportPath, () => HtmlReport.Render(Report.OfModel(modelPath, cases)), terminal);
            double? r2 = results.Average(result => result.Score.R2);
            double? laggedR2 = results.All(result => result.Lagged is not null) ? results.Average(result => result.Lagged!.R2) : null;
            if (parsed.GetValue(json))
            {
                terminal.PrintJson(new
                {
                    r2,
                    LaggedR2 = laggedR2,
                    Control = ControlScore.Median([.. results.Select(result => result.Control)]),
                    Files = results.Select(each =>
                        new { each.File, each.Score.R2, each.Score.Targets, each.Lagged, each.Control, each.Pauses }),
                });
                return;
            }

            foreach ((string path, Score score, LaggedScore? lagged, ControlScore? control, PauseShare[] pauses) in results)
            {
                terminal.Print(path);
                ScoreTable.Print(score, lagged, terminal);
                if (desktop is null)
                {
                    ScoreTable.Print(control, terminal);
                    ScoreTable.Print(pauses, terminal);
                }
            }

            if (results.Count > 1)
            {
                terminal.Print($"Mean R² over the files: {ScoreTable.Text(r2)} as recorded"
                    + (laggedR2 is null ? "." : $", and {ScoreTable.Text(laggedR2)} allowing for the lag."));
            }
        });
        return command;
    }
}
