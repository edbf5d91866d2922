using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace EmgForce.Client.Flashing;

/// <summary>Runs another program to its end, never through a shell.</summary>
internal sealed partial class ExternalProgram(string path)
{
    private const int ShownLines = 8;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    /// <summary>Looks on the PATH, and then where <c>dotnet tool</c> installs, which a new user's PATH may lack.</summary>
    public static ExternalProgram? Find(string name)
    {
        string tools = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".dotnet", "tools");
        return (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append(tools)
            .Where(Path.IsPathFullyQualified)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists) is { } found ? new ExternalProgram(found) : null;
    }

    /// <summary>A run as a user would type it.</summary>
    public static string CommandLine(string name, string[] arguments) => string.Join(' ', arguments.Select(Quoted).Prepend(name));

    public static string[] LastLines(string printed) =>
        [.. printed.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).TakeLast(ShownLines)];

    /// <param name="job">What the run does, to follow "to".</param>
    /// <param name="variable">Set in its environment.</param>
    public (int Status, string Printed) Run(
        string[] arguments, string job, (string Name, string Value) variable, CancellationToken cancel)
    {
        using Process process = Start(new ProcessStartInfo(path, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { [variable.Name] = variable.Value },
        });
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync(cancel), error = process.StandardError.ReadToEndAsync(cancel);
        try
        {
            Task.WhenAll(output, error, process.WaitForExitAsync(cancel)).WaitAsync(Patience, cancel).GetAwaiter().GetResult();
            cancel.ThrowIfCancellationRequested();
            return (process.ExitCode, $"{output.Result}\n{error.Result}");
        }
        catch (Exception problem) when (problem is OperationCanceledException or TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            string cause = problem is TimeoutException ? $"took over {Patience.TotalMinutes} minutes" : "was interrupted";
            throw new InputException(
                $"{Path.GetFileNameWithoutExtension(path)} {cause} while trying to {job}. Flash again before using the board.", problem);
        }
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception problem)
        {
            throw new InputException($"{start.FileName} cannot be run. Check its permissions, or install it again.", problem);
        }
    }

    private static string Quoted(string argument) => PlainArgument().IsMatch(argument) ? argument
        : OperatingSystem.IsWindows() ? $"\"{argument}\"" : $"'{argument.Replace("'", @"'\''")}'";

    [GeneratedRegex(@"\A[\w./:=-]+\z")]
    private static partial Regex PlainArgument();
}
