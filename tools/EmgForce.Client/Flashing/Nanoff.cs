using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace EmgForce.Client.Flashing;

/// <summary>Runs nanoFramework's flasher, never through a shell, and explains its failures.</summary>
internal sealed partial class Nanoff
{
    private const string Install = "'dotnet tool install -g nanoff --version 2.5.162'";
    private const int ShownLines = 8;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private static readonly (int[] Codes, string Cure)[] Failures =
    [
        ([4000], "The bootloader did not answer, or the transfer broke: try another cable, and hold BOOT while it connects."),
        ([4001], "The module's flash has a size that the runtime does not support; use one with 4 MB or more."),
        ([4002, 4003, 4004], "The flash could not be written or read: try a shorter cable, with the actuators disconnected."),
        ([4005, 6000, 6002], "The port is busy or has gone: close whatever uses it, and check that its name has not changed."),
        ([2000, 2002, 2003], "The runtime did not answer: check that the description's nanoff_target suits the module."),
        ([9005], "That runtime is not on offer, or this computer is offline: "
            + "see 'nanoff --listtargets --platform esp32', and name a 1.17.0 build with --runtime."),
        ([9006, 9007], "The runtime could not be downloaded: check the network, and that the home folder can be written."),
        ([9008], "The image has gone: build it again."),
        ([9011, 9012], "The runtime file has gone: build it again."),
        ([9000], $"This nanoff takes other arguments: replace it with {Install}."),
    ];

    private readonly string _path;

    private Nanoff(string path) => _path = path;

    /// <summary>Looks on the PATH, and then where <c>dotnet tool</c> installs, which a new user's PATH may lack.</summary>
    public static Nanoff Find()
    {
        string tools = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".dotnet", "tools");
        return (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append(tools)
            .Where(Path.IsPathFullyQualified)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "nanoff.exe" : "nanoff"))
            .FirstOrDefault(File.Exists) is { } path
            ? new Nanoff(path)
            : throw new InputException($"nanoff, nanoFramework's flasher, is not installed. Install it with {Install}.");
    }

    /// <summary>The step as a user would type it.</summary>
    public static string CommandLine(FlashStep step) => string.Join(' ', step.Arguments.Select(Quoted).Prepend("nanoff"));

    internal void Run(FlashStep step, CancellationToken cancel)
    {
        using Process process = Start(step);
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync(cancel), error = process.StandardError.ReadToEndAsync(cancel);
        string printed;
        try
        {
            Task.WhenAll(output, error, process.WaitForExitAsync(cancel)).WaitAsync(Patience, cancel).GetAwaiter().GetResult();
            cancel.ThrowIfCancellationRequested();
            printed = $"{output.Result}\n{error.Result}";
        }
        catch (Exception problem) when (problem is OperationCanceledException or TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            string cause = problem is TimeoutException ? $"took over {Patience.TotalMinutes} minutes" : "was interrupted";
            throw new InputException($"nanoff {cause} while trying to {step.Job}. Flash again before using the board.", problem);
        }

        if (Failure(step, process.ExitCode, printed) is { } message)
        {
            throw new InputException(message)
            {
                Details = [.. printed.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).TakeLast(ShownLines)],
            };
        }
    }

    internal static string? Failure(FlashStep step, int status, string printed)
    {
        if (status == 0)
        {
            return step.Proof is null || printed.Contains(step.Proof, StringComparison.Ordinal) ? null
                : $"nanoff failed to {step.Job}: the runtime did not take the file. "
                    + "Flash again, and if that fails too, name another 1.17.0 build with --runtime.";
        }

        // Outside Windows only the low byte of an exit status survives, so the printed code comes first.
        int code = PrintedCode().Match(printed) is { Success: true } match ? int.Parse(match.Groups[1].ValueSpan, provider: null)
            : Failures.SelectMany(failure => failure.Codes).FirstOrDefault(known => (known & 0xFF) == status, status);
        return Failures.FirstOrDefault(failure => failure.Codes.Contains(code)).Cure is { } cure
            ? $"nanoff failed to {step.Job} (E{code}). {cure}"
            : $"nanoff failed to {step.Job} (status {code}). Mend what it reports, and flash again.";
    }

    private static string Quoted(string argument) => PlainArgument().IsMatch(argument) ? argument
        : OperatingSystem.IsWindows() ? $"\"{argument}\"" : $"'{argument.Replace("'", @"'\''")}'";

    [GeneratedRegex(@"^(?:Error )?E([0-9]{4})\b", RegexOptions.Multiline)]
    private static partial Regex PrintedCode();

    [GeneratedRegex(@"\A[\w./:-]+\z")]
    private static partial Regex PlainArgument();

    private Process Start(FlashStep step)
    {
        var start = new ProcessStartInfo(_path, step.Arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // nanoff is built for .NET 8, which a computer with only this project's SDK lacks.
        start.Environment.TryAdd("DOTNET_ROLL_FORWARD", "Major");
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception problem)
        {
            throw new InputException($"{_path} cannot be run. Check its permissions, or replace it with {Install}.", problem);
        }
    }
}
