using System.Diagnostics;
using System.Text.Json;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli.Device;

/// <summary>A simulated board on a pseudo-terminal, and the commands that a user would type at it.</summary>
internal sealed class Desk : IDisposable
{
    /// <summary>Only there so that a test which has failed ends.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public Desk(string board = "devkit-servo", double speed = 6, bool isolated = true, IHostPort port = null, params string[] faults)
        : this(BoardCatalog.Load(board).Setup, speed, isolated, port, faults)
    {
    }

    public Desk(BoardSetup setup, double speed = 6, bool isolated = true, IHostPort port = null, params string[] faults)
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Inconclusive("A pseudo-terminal needs Linux.");
        }

        Setup = setup;
        Setup.LinkIsolated = isolated;
        var simulated = new SimulatedBoard(Setup);
        Array.ForEach(faults, simulated.Inject);
        Server = new BoardServer(simulated, port ?? new PseudoTerminal(), speed);
    }

    public BoardSetup Setup { get; }

    public BoardServer Server { get; }

    public Scratch Files { get; } = new();

    public static void Await(Func<bool> condition)
    {
        for (var watch = Stopwatch.StartNew(); !condition(); Thread.Sleep(10))
        {
            Assert.IsLessThan(Patience, watch.Elapsed);
        }
    }

    public Outcome Device(params string[] args) => Outcome.OfEmgforce(CommandLine(args));

    public JsonElement Json(params string[] args) => JsonElement.Parse(Device([.. args, "--json"]).Succeeded().Output);

    /// <summary>As a process of its own, for what depends on signals or the environment.</summary>
    public Process Start(params string[] args) => Process.Start(
        // A test run that was started in the background ignores Ctrl-C, and would hand that on.
        new ProcessStartInfo(
            "env", ["--default-signal=INT", "dotnet", Path.Combine(AppContext.BaseDirectory, "emgforce.dll"), .. CommandLine(args)])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { [EmgForce.Client.Isolation.FolderVariable] = Files["config"] },
        });

    public static Outcome Finish(Process process)
    {
        using (process)
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
            bool ended = process.WaitForExit(Patience);
            process.Kill();
            Assert.IsTrue(ended);
            return new Outcome(process.ExitCode, output.Result, error.Result);
        }
    }

    public void Dispose()
    {
        Server.Dispose();
        Files.Dispose();
    }

    private string[] CommandLine(string[] args) => ["device", .. args, "--port", Server.Port];
}
