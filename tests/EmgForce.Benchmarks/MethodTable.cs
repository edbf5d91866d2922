using System.Text.Json;
using EmgForce.Benchmarks.Experiments;
using EmgForce.Research.Comparison;
using EmgForce.Research.Methods;
using EmgForce.Training;
using MathNet.Numerics.Statistics;

namespace EmgForce.Benchmarks;

/// <summary>
/// Prints the table of docs/guides/compare.md: <c>methods [SET[/SUBJECT]...] [--models A,B] [--cache FILE] [--cached]</c>.
/// Each result is added to the cache as it comes, so a run carries on where the last one stopped.
/// </summary>
internal sealed class MethodTable : IMeasurement
{
    public string Name => "methods";

    public void Run(string[] args)
    {
        List<string> parts = [.. args];
        bool onlyCached = parts.Remove("--cached");
        string cache = Take(parts, "--cache") ?? Path.Combine(Path.GetTempPath(), "emgforce-methods.jsonl");
        string[] names = Take(parts, "--models")?.Split(',') ?? [.. MethodComparison.Names];
        string[] known = [.. BenchmarkSet.All.Select(set => set.Name)];
        if (parts.Select(part => part.Split('/')[0]).Except(known).Any() || names.Except(MethodComparison.Names).Any())
        {
            Console.Error.WriteLine("Usage: methods [SET[/SUBJECT]...] [--models A,B] [--cache FILE] [--cached]. "
                + $"The sets are {string.Join(", ", known)}; the models {string.Join(", ", MethodComparison.Names)}.");
            Environment.Exit(2);
        }

        Subject[] subjects = [.. known.SelectMany(Subject.Of).Where(subject =>
            parts.Count == 0 || parts.Contains(subject.Set) || parts.Contains($"{subject.Set}/{subject.Name}"))];
        List<Entry> entries =
            [.. File.Exists(cache) ? File.ReadLines(cache).Select(line => JsonSerializer.Deserialize<Entry>(line)!) : []];
        Entry? Find(Subject subject, string name) =>
            entries.FindLast(entry => (entry.Set, entry.Subject, entry.Method) == (subject.Set, subject.Name, name));
        foreach (Subject subject in onlyCached ? [] : subjects)
        {
            foreach (Entry entry in Measure(subject, [.. names.Where(name => Find(subject, name) is null)]))
            {
                entries.Add(entry);
                File.AppendAllLines(cache, [JsonSerializer.Serialize(entry)]);
            }
        }

        IGrouping<string, Subject>[] sets = [.. subjects.GroupBy(subject => subject.Set)];
        Console.WriteLine($"| Method |{string.Concat(sets.Select(set => $" `{set.Key}` ({set.Count()}) |"))} Fits a board |");
        Console.WriteLine(string.Concat(Enumerable.Repeat("|---", sets.Length + 2)) + "|");
        foreach (string name in names)
        {
            IEnumerable<string> cells = sets.Select(set => Cell([.. set.Select(subject => Find(subject, name)?.R2)]));
            Console.WriteLine(
                $"| `{name}` | {string.Join(" | ", cells)} | {(DesktopModel.Kinds.Contains(name) ? "no" : "yes")} |");
        }
    }

    /// <summary>The median, with the number of subjects behind it where some are missing.</summary>
    private static string Cell(double?[] scores)
    {
        double[] known = [.. scores.OfType<double>()];
        return known.Length == 0
            ? "none" : $"{known.Median():0.000}" + (known.Length < scores.Length ? $" ({known.Length})" : "");
    }

    private static IEnumerable<Entry> Measure(Subject subject, string[] names)
    {
        if (names.Length == 0)
        {
            yield break;
        }

        var comparison = new MethodComparison(
            Protocol.Within([new SubjectFiles(subject.Name, subject.ReadTraining(), [subject.ReadTest()])]),
            new MethodOptions { Training = new() { Data = new() { Channels = BenchmarkSet.Named(subject.Set).Channels } } },
            _ => { });
        foreach (string name in names)
        {
            ComparisonResult outcome = comparison.Run([name], CancellationToken.None);
            Console.Error.WriteLine($"{subject.Set} {subject.Name} {name}: "
                + (outcome.Models is [var done]
                    ? $"{done.R2:0.000} in {done.TrainingS:0.0} s" : outcome.Unfinished[0].Reason));
            foreach (MethodResult result in outcome.Models)
            {
                yield return new Entry(subject.Set, subject.Name, name, result.R2, result.TrainingS, result.Bytes);
            }
        }
    }

    private static string? Take(List<string> args, string option)
    {
        int at = args.IndexOf(option);
        if (at < 0 || at == args.Count - 1)
        {
            return null;
        }

        string value = args[at + 1];
        args.RemoveRange(at, 2);
        return value;
    }

    private sealed record Entry(string Set, string Subject, string Method, double? R2, double TrainingS, int Bytes);
}
