using System.Diagnostics;

namespace EmgForce.Benchmarks;

/// <summary>A whole process, measured from outside as its user would see it.</summary>
internal sealed record Child(string Output, double Seconds, double PeakMegabytes)
{
    public static Child Emgforce(params IEnumerable<string> args) =>
        Run("dotnet", [Path.Combine(AppContext.BaseDirectory, "emgforce.dll"), .. args]);

    public static Child Run(string program, params IEnumerable<string> args)
    {
        var watch = Stopwatch.StartNew();
        using Process process =
            Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(10))
        {
            peak = Math.Max(peak, PeakBytes(process));
        }

        return process.ExitCode == 0
            ? new Child(output.Result, watch.Elapsed.TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException($"{program} failed: {error.Result}");
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just exited.
            return 0;
        }
    }
}
