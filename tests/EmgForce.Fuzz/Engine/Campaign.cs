using System.Diagnostics;
using EmgForce.Fuzz.Targets;
using EmgForce.Tests.Support;
using SharpFuzz;

namespace EmgForce.Fuzz.Engine;

/// <summary>Fuzzes each target in a process of its own, so that a hang or an overflowed stack is a finding like any other.</summary>
internal static class Campaign
{
    public const string WorkerFlag = "--worker";

    /// <summary>False if anything was found.</summary>
    public static bool Run(IEnumerable<Target> targets, int seconds)
    {
        Console.WriteLine("| Target | CPU, s | Executions | Accepted | Edges from the start | Edges at the end | Findings |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        List<bool> clean = [.. targets.Select(target => Fuzz(target, seconds))];
        return !clean.Contains(false);
    }

    private static bool Fuzz(Target target, int seconds)
    {
        var corpus = new Corpus(target);
        corpus.SeedIfEmpty();
        using var copy = new Scratch();
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory))
        {
            File.Copy(file, copy[Path.GetFileName(file)]);
        }

        foreach (string assembly in target.Assemblies)
        {
            Fuzzer.Instrument(copy[assembly + ".dll"], target.IsGuidedBy, Options.Value);
        }

        using var worker = Process.Start("dotnet", [copy["EmgForce.Fuzz.dll"], WorkerFlag, target.Name, $"{seconds}"]);
        worker.WaitForExit();
        if (worker.ExitCode is not (0 or Worker.FoundSome))
        {
            corpus.Report(File.ReadAllBytes(corpus.Current), $"The process ended with status {worker.ExitCode}.");
        }

        return worker.ExitCode == 0;
    }
}
