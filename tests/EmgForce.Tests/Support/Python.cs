using System.Diagnostics;

namespace EmgForce.Tests.Support;

/// <summary>Debian's Python, for checks against independent references.</summary>
internal static class Python
{
    private const string Interpreter = "/usr/bin/python3";

    /// <summary>Runs a script and returns what it printed. Skips the test if the interpreter or a module is missing.</summary>
    public static string Run(string script, params string[] args)
    {
        if (!File.Exists(Interpreter))
        {
            Assert.Inconclusive($"Install {Interpreter} with SciPy, scikit-learn and MNE.");
        }

        var start = new ProcessStartInfo(
            Interpreter, ["-B", "-c", script, .. args])
        { RedirectStandardOutput = true, RedirectStandardError = true };
        using Process process = Process.Start(start);
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        string error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (error.Contains("ModuleNotFoundError"))
        {
            Assert.Inconclusive(error.Trim().Split('\n')[^1]);
        }

        Assert.AreEqual(0, process.ExitCode, error);
        return output.Result;
    }
}
