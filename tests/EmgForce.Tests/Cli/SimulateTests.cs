using System.Diagnostics;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Control.Safety;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Safety;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli;

[TestClass]
public sealed class SimulateTests
{
    [TestMethod]
    [DataRow("--listen 127.0.0.1:0")]
    [DataRow("--listen 127.0.0.1:0 --ideal")]
    [DataRow("--pty")]
    public void ItServesClientsInTurnAndTakesFaultsOnStandardInput(string where)
    {
        if (where == "--pty" && !OperatingSystem.IsLinux())
        {
            Assert.Inconclusive("A pseudo-terminal needs Linux.");
        }

        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "emgforce.dll"), "simulate", "--seconds", "120", .. where.Split(' ')];
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        try
        {
            string port = process.StandardOutput.ReadLine();
            using (var first = BoardClient.Open(port))
            {
                Assert.IsEmpty(first.Log());

                // One pin call takes longer than any step of an ideal processor.
                Assert.IsTrue(SpinWait.SpinUntil(() => first.Info().Load.Percent > 0, 30_000));
                Assert.AreEqual(!where.Contains("--ideal"), first.Info().Load.WorstSliceUs > 300);
            }

            process.StandardInput.WriteLine("gremlins\nstop");
            process.StandardInput.Close();
            using var second = BoardClient.Open(port);
            Assert.IsTrue(SpinWait.SpinUntil(() => second.Log().Any(entry => entry.Fault == Fault.StopPressed), 30_000));
        }
        finally
        {
            process.Kill();
        }
    }

    [TestMethod]
    public void AModelOutlastsTheProcessInItsStorageFolder()
    {
        using var scratch = new Scratch();
        var setup = BoardCatalog.Load("devkit-servo").Setup;
        WornBoard.ModelFor(setup, "ridge").Save(scratch["arm.model"]);
        Outcome outcome = Outcome.OfEmgforce(
            "simulate", "--listen", "127.0.0.1:0", "--seconds", "0.1", "--model", scratch["arm.model"], "--storage", scratch["flash"]);
        Assert.StartsWith("tcp://127.0.0.1:", outcome.Succeeded().Output);
        new SimulatedBoard(setup, storage: new SimulatedStorage(scratch["flash"])).RestUntilActive();

        Outcome.OfEmgforce(
            "simulate", "--listen", "127.0.0.1:0", "--seconds", "0.1", "--model", scratch["arm.model"], "--board", "s3-dynamixel")
            .FailedSaying("arm.model", "s3-dynamixel");
    }

    [TestMethod]
    [DataRow("", "either")]
    [DataRow("--pty --listen 127.0.0.1:0", "either")]
    [DataRow("--listen nonsense", "127.0.0.1:PORT")]
    [DataRow("--listen 127.0.0.1:70000", "127.0.0.1:PORT")]
    [DataRow("--pty --speed 0", "--speed")]
    [DataRow("--pty --speed NaN", "--speed")]
    [DataRow("--pty --fault gremlins", "electrode-off")]
    public void WrongUsageIsExplained(string arguments, string word)
    {
        Outcome outcome = Outcome.OfEmgforce(
            ["simulate", "--seconds", "0.1", .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.AreEqual(2, outcome.Status, outcome.Error);
        Assert.Contains(word, outcome.Error);
    }

    [TestMethod]
    public void ABusyPortIsExplained()
    {
        using var taken = new LoopbackPort();
        Outcome.OfEmgforce("simulate", "--seconds", "0.1", "--listen", taken.Name).FailedSaying("Cannot listen", "another port");
    }
}
