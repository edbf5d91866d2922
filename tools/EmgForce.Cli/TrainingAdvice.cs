using EmgForce.Training.Evaluation;

namespace EmgForce.Cli;

/// <summary>What a model's training data mean for its user: the wiring, the wearer's lag, and whether it is fit to wear.</summary>
internal static class TrainingAdvice
{
    private const int NoticeableLagMs = 100;

    /// <param name="about">The model.</param>
    /// <param name="recorded">The labels of the recording's EMG, in its order.</param>
    /// <param name="fromBoard">Whether that is the order of a board's inputs.</param>
    /// <param name="terminal">Where to print.</param>
    public static void PrintWiring(ModelDescription about, string[] recorded, bool fromBoard, Terminal terminal)
    {
        string[] used = [.. about.Channels.Select(channel => channel.Label)];
        if (used.Length == recorded.Length)
        {
            return;
        }

        string share = $"model uses {used.Length} of the {recorded.Length} channels";
        if (fromBoard && recorded.AsSpan().StartsWith(used))
        {
            terminal.Print($"The {share}, wired as they were recorded. Unused: {string.Join(", ", recorded[used.Length..])}.");
            return;
        }

        terminal.Print(fromBoard
            ? $"REWIRE BEFORE USE: the {share}, and would read the wrong muscles with the wiring of the recording."
            : $"The {share}. Wire them like this:");
        terminal.PrintTable(["Board input", "Electrode"], [.. used.Select((label, input) => new[] { $"{input + 1}", label })]);
    }

    public static void PrintTargets(SourceDescription source, Terminal terminal)
    {
        terminal.Print($"The targets are {Targets(source)}.");
        if (IsLate(source))
        {
            terminal.Print("So the model learns from cues that are out of step with the muscles. To align them, train with --remove-lag.");
        }
    }

    public static void PrintOneWay(TrainedModel model, Terminal terminal)
    {
        foreach ((TargetDescription target, int barred) in model.Description.Targets.Zip(model.Model.Shaping.Select(dof => dof.BarredSign)))
        {
            if (barred != 0)
            {
                terminal.Print($"'{target.Name}' goes one way only, so it is never commanded {(barred < 0 ? "negative" : "positive")}.");
            }
        }
    }

    public static void PrintWearings(WearingScore[] scores, string[] paths, Terminal terminal)
    {
        if (scores.Length == 0)
        {
            return;
        }

        string Names(int[] files) => paths[files[0]] + (files.Length > 1 ? $" and {files.Length - 1} like it" : "");
        terminal.Print("The files look like different people or wearings, so whole ones were also held out, and scored in the same way:");
        terminal.PrintTable(["Held out", "R²"], scores.Select(score => new[] { Names(score.Files), ScoreTable.Text(score.R2) }));
        terminal.Print("Expect such a score for a new person, or once the electrodes are put on anew. The validation above holds at best "
            + "for the wearings in these files. For one wearer, train on that wearer's files alone.");
    }

    public static void WarnIfUnfit(TrainingResult result, string modelPath, Terminal terminal)
    {
        IReadOnlyList<string> flaws = result.FindFlaws();
        if (flaws.Count == 0)
        {
            return;
        }

        terminal.Note($"warning: {modelPath} is not fit to wear.");
        foreach (string flaw in flaws)
        {
            terminal.Note($"  {flaw}");
        }

        terminal.Note("  Mend what 'emgforce inspect' finds in the recordings, and record each motion several times"
            + (IsLate(result.Model.Description.Source) ? "; or train with --remove-lag." : "."));
    }

    public static string Targets(SourceDescription source) => source switch
    {
        { Targets: null } => "of unknown kind",
        { Targets: TargetKind.Force } => "measured force",
        { LagMs: null } => "cues, with no clear reaction lag",
        { LagMs: < 0 } => $"cues, which the wearer anticipated by {-source.LagMs} ms",
        _ => $"cues, with a reaction lag of {source.LagMs} ms{(source.LagRemoved ? " that was removed" : "")}",
    };

    private static bool IsLate(SourceDescription source) => source is { LagMs: > NoticeableLagMs, LagRemoved: false };
}
