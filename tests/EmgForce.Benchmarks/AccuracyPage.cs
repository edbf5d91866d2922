using EmgForce.Benchmarks.Experiments;
using EmgForce.Training.Evaluation;
using MathNet.Numerics.Statistics;

namespace EmgForce.Benchmarks;

/// <summary>The sections of docs/generated/accuracy.md. The prose states methods only, so it stays true when figures change.</summary>
internal static class AccuracyPage
{
    private static string Default => SubjectScore.DefaultKind;

    public static string Opening(bool allKinds) => $"""
        # Accuracy

        Every figure is for the quantised model, played through the simulated chip and the controller on desktop .NET, with one
        set of defaults for all recordings. Processing is causal. A test file is a later repetition with the electrodes left in
        place, which training does not see. No wearer was in the loop, and no ESP32. This command writes the page:

            EMGFORCE_DATA=FOLDER dotnet run --project tests/EmgForce.Benchmarks -- accuracy{(allKinds ? " --all" : "")} --write

        The test files are not wholly unseen by the defaults. Settings were compared on held-out training data, but poor test
        scores prompted some of those comparisons, and the quality checks were revised after runs on them. Expect a little
        less on new wearers.

        `--all` includes `trees` and `tcn`, which are slow to train. In place of `--write`, name some sets, or `synthetic`, to
        print only their figures. [Testing](../developing/testing.md) describes the folder.
        """;

    public static string Medians(BenchmarkSet[] sets, string[] kinds) => $"""
        ## R² by model

        Every 25 ms after the first half second, the newest estimate is compared with the target. R² is the mean over the targets,
        then the median over subjects. The baseline is the best of log-linear, ridge, MLP and bagged-tree pipelines in scikit-learn,
        untuned and in floating point. On `grid` it has all 64 channels, and the models here choose 8. The last column is the most
        R² that any of these models loses against its floating-point self, on held-out training data.

        {Table(["Set", .. kinds.Select(kind => $"`{kind}`"), "Best baseline", "Aim", "Most lost by quantising"], sets.Select(set => Row(
            [
                $"`{set.Name}`",
                .. kinds.Select(kind => $"{Scores(set.Name, kind).Select(score => score.R2).Median():0.000}"),
                $"{set.BestBaseline:0.000}",
                $"{set.Aim:0.000}",
                $"{kinds.SelectMany(kind => Scores(set.Name, kind)).Max(score => score.LostByQuantising):0.0000}",
            ])))}
        """;

    public static string Subjects(BenchmarkSet[] sets) => $"""
        ## Every subject, with `{Default}`

        {Table(["Set", "R²", "Models"], sets.Select(set => Row(
            $"`{set.Name}`",
            string.Join(", ", Scores(set.Name, Default).Select(score => $"{score.Subject.Name} {score.R2:0.000}")),
            string.Join(", ", Scores(set.Name, Default).CountBy(score => score.Model.Description.Kind)
                .Select(n => $"{n.Value} `{n.Key}`")))))}
        """;

    public static string Commands()
    {
        SubjectScore[] scores = Scores("cuff", Default);
        static string Line(string name, ControlScore? score) => Row(
            name, $"{score?.DelayMs:0} ms", $"{score?.Rest:0.0 %}", $"{score?.Follows:0.0 %}", $"{score?.Crosstalk:0.0 %}",
            $"{score?.Graded:0.000}", $"{score?.Reach:0.00}");
        return $"""
            ## The commands, on `cuff`

            {Table(["Subject", "Delay", "Rest", "Follows", "Crosstalk", "Graded", "Reach"],
                [
                    .. scores.Select(score => Line(score.Subject.Name, score.Control)),
                    Line("Median", ControlScore.Median([.. scores.Select(score => score.Control)])),
                    Row("Required of the median", "≤ 75 ms", "≤ 1 %", "≥ 98 %", "≤ 4 %", "≥ 0.9", "≥ 0.6"),
                ])}

            `emgforce evaluate` reports these for any recording whose targets step between steady holds. With `--json` they are under
            `control`, for each file and as medians over the files, with shares from 0 to 1 and null for what the recording does not
            define. A hold is settled after 0.5 s, firm from an effort of 0.3, and strong from 0.7. A target with no unit that stays
            within ±1 is taken as the effort; any other is divided by the model's full scale.

            | Figure | Meaning |
            |---|---|
            | `delay_ms` | Median time from the start of a firm hold to half its settled command |
            | `rest` | Share of settled rest with any command |
            | `follows` | Share of settled firm holds in which the right DoF moves the right way |
            | `crosstalk` | Share of settled holds with a command for a DoF that was not asked for |
            | `graded` | Correlation over the holds between prompted effort and mean settled command |
            | `reach` | Median of that command over the strong holds |
            """;
    }

    public static string LostElectrodes()
    {
        SubjectScore[] scores = Scores("cuff", Default);
        string Line(ChannelFault fault)
        {
            LostElectrode[] results = Cores.Map(scores, score => LostElectrode.Measure(score.Model, score.Subject.ReadTest(), fault));
            double[][] strikes = [.. results.SelectMany(result => result.FalseCommands)];
            return Row(
                fault.Name,
                $"{results.Select(result => result.WorstR2).Median():0.000}",
                string.Join(", ", results.Select(result => $"{result.WorstR2:0.000}")),
                $"{results.Select(result => result.WorstFaultyHalfR2).Median():0.000}",
                $"{strikes.Count(commands => commands.Length > 0)} of {strikes.Length}",
                $"{strikes.SelectMany(commands => commands).DefaultIfEmpty().Max():0.00}",
                $"{strikes.Max(commands => commands.Length)}");
        }

        return $"""
            ## A lost electrode, on `cuff`

            A simulated fault strikes one channel of the real test recording halfway through, and the controller is not told. Each
            channel takes a turn, and R² is that of the subject's worst. At least 0.84 is required of the median.

            For the last three columns, the fault strikes each channel in the middle of each rest in which the healthy controller is
            still, and the commands are watched for 0.5 s. Full drive is 1. The first hop of pure hum can pass for the start of a
            contraction, and waiting for a second would delay every real one.

            {Table(
                ["Fault", "Median R²", "Each subject", "Median R², faulty half only", "Strikes with a false command", "Largest",
                    "Most decisions"],
                ChannelFault.All.Select(Line))}

            {Table(["Fault", "The channel"], ChannelFault.All.Select(fault => Row(fault.Name, fault.Meaning)))}
            """;
    }

    public static string SyntheticWearer(CombinedMotions combined, CombinedMotions untracked, MovingArm arm) => $"""
        ## Synthetic data: combined motions and a moving arm

        None of the sets above has combined wrist motions, or an IMU together with targets. These figures are from the
        [synthetic wearer](../developing/simulator.md#the-synthetic-wearer), so they show that the method works, not what
        a real arm would gain.

        | Training, with `{Default}` | Test, with other cues and noise | Figure | Result | Required |
        |---|---|---|---|---|
        | {CombinedMotions.Passes} passes of single DoF | Two DoF at once | R² | {combined.R2:0.000} | ≥ 0.80 |
        | | | Time in holds with both commanded the right way | {combined.BothCommanded:0.0 %} | ≥ 90 % |
        | | | The same with `--electrodes separate` | {untracked.BothCommanded:0.0 %} | ≥ 90 % |
        | | | Time in holds with the third commanded | {combined.ThirdCommanded:0.0 %} | |
        | {MovingArm.Passes} passes, arm moving | Single DoF, moving | RMS error in full efforts, no IMU | {arm.ErrorWithoutImu:0.000} | |
        | | | The same with the IMU | {arm.ErrorWithImu:0.000} | |
        | | | Share of that error removed | {arm.Removed:0.0 %} | ≥ 33.3 % |
        """;

    public static string? Credits(BenchmarkSet[] sets) => sets.Length == 0 ? null : $"""
        ## The recordings

        They are the work of these authors, and are not in this repository.

        {Table(["Set", "Holds", "Recorded by (GitHub repository, licence)"],
            sets.Select(set => Row($"`{set.Name}`", set.Content, set.Credit)))}
        """;

    private static SubjectScore[] Scores(string set, string kind) => [.. Subject.Of(set).Select(subject => SubjectScore.Of(subject, kind))];

    private static string Table(string[] headings, IEnumerable<string> rows) =>
        string.Join('\n', [Row(headings), string.Concat(headings.Select(_ => "|---")) + "|", .. rows]);

    private static string Row(params string[] cells) => $"| {string.Join(" | ", cells)} |";
}
