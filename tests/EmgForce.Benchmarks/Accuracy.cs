using EmgForce.Benchmarks.Experiments;
using EmgForce.Recordings;
using EmgForce.Training;

namespace EmgForce.Benchmarks;

/// <summary>Prints docs/generated/accuracy.md: <c>accuracy [--all] [--write | PART...]</c>. A part is a set or <c>synthetic</c>.</summary>
internal sealed class Accuracy : IMeasurement
{
    private const string Page = "docs/generated/accuracy.md";
    private const string Synthetic = "synthetic";
    private static readonly string[] SlowKinds = ["trees", "tcn"];

    public string Name => "accuracy";

    public void Run(string[] args)
    {
        string[] everything = [.. BenchmarkSet.All.Select(set => set.Name), Synthetic], named = [.. args.Except(["--all", "--write"])];
        bool all = args.Contains("--all"), write = args.Contains("--write");
        if (named.Except(everything).Any() || (write && (named.Length > 0 || !File.Exists(Page))))
        {
            Console.Error.WriteLine($"Usage: accuracy [--all] [--write | PART...]. The parts are {string.Join(", ", everything)}; "
                + $"--write replaces {Page}, so run it at the top of the repository.");
            Environment.Exit(2);
        }

        string[] parts = named.Length > 0 ? named : everything;
        BenchmarkSet[] sets = [.. BenchmarkSet.All.Where(set => parts.Contains(set.Name))];
        string[] kinds = [SubjectScore.DefaultKind, .. Trainer.Kinds.Except([SubjectScore.DefaultKind, .. all ? [] : SlowKinds])];
        Task<string>? synthetic = parts.Contains(Synthetic) ? Task.Run(SyntheticSection) : null;
        Cores.Map(from kind in kinds from set in sets from subject in Subject.Of(set.Name) select (subject, kind), job =>
        {
            double r2 = SubjectScore.Of(job.subject, job.kind).R2;
            Console.Error.WriteLine($"{job.subject.Set} {job.subject.Name} {job.kind}: {r2:0.000}");
            return r2;
        });

        List<string> sections = [AccuracyPage.Opening(all)];
        if (sets.Length > 0)
        {
            sections.AddRange(AccuracyPage.Medians(sets, kinds), AccuracyPage.Subjects(sets));
        }

        if (parts.Contains("cuff"))
        {
            sections.AddRange(AccuracyPage.Commands(), AccuracyPage.LostElectrodes());
        }

        string page = string.Join("\n\n", sections.Append(synthetic?.Result).Append(AccuracyPage.Credits(sets)).OfType<string>()) + "\n";
        Console.Write(page);
        if (write)
        {
            AtomicFile.Write(Page, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(page.ReplaceLineEndings("\n"))));
        }
    }

    private static string SyntheticSection()
    {
        (CombinedMotions tracked, CombinedMotions untracked) = CombinedMotions.Measure();
        return AccuracyPage.SyntheticWearer(tracked, untracked, MovingArm.Measure());
    }
}
