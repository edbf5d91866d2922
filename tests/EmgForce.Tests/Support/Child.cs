using System.Diagnostics;
using System.Reflection;

namespace EmgForce.Tests.Support;

/// <summary>Runs another program to its end.</summary>
internal static class Child
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(3);

    /// <summary>The SDK's C# compiler, which <c>dotnet</c> runs.</summary>
    public static string Compiler { get; } =
        typeof(Child).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "CSharpCompiler").Value;

    public static Outcome Run(string program, string[] arguments, string input = "")
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // nanoFramework's metadata processor sorts types by culture, and silently builds other tables without one.
        start.Environment.Remove("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT");
        using var process = Process.Start(start);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeLimit))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} was still running after {TimeLimit}.");
        }

        return new Outcome(process.ExitCode, output.Result, error.Result);
    }
}
