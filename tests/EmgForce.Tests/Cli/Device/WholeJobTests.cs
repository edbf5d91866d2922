using System.Diagnostics;
using System.Text.Json;
using EmgForce.Client;
using EmgForce.Control.Safety;
using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli.Device;

[TestClass]
public sealed class WholeJobTests
{
    [TestMethod]
    [DataRow("")]
    [DataRow("link-drop:5000 link-corrupt:5000 link-delay:40")]
    public void RecordTrainDeployAndMonitor(string faults)
    {
        using var desk = new Desk(speed: 3, faults: faults.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        string recording = desk.Files["arm.bdf"], model = desk.Files["arm.model"];

        // Each cue comes twice, since over a lossy link one of each does not always give a working model.
        desk.Device("record", "-o", recording, "--motions", "grasp", "--seconds", "50").Succeeded();
        Recording read = RecordingReader.Read(recording);
        Assert.AreEqual(new RecordingOrigin("devkit-servo", "Ads1299"), read.Origin);
        Assert.AreEqual(50, read.Signals[0].Seconds);
        Assert.AreEqual(faults != "", read.Annotations.Any(mark => mark.Text == Annotation.Gap));

        // With the wearer's lag left in so few cues, the rest gate can learn to hold back a whole motion.
        Outcome.OfEmgforce("train", recording, "-o", model, "--model", "mlp", "--remove-lag").Succeeded();
        Outcome deployed = desk.Device("deploy", model).Succeeded();
        Assert.Contains("grasp drives grasp", deployed.Output);
        Assert.Contains("emgforce device arm", deployed.Error);
        Assert.IsTrue(desk.Json("info").GetProperty("stopped").GetBoolean());

        desk.Device("arm").Succeeded();
        Desk.Await(() => desk.Server.Invoke(board => board.Device.Status.State) == DeviceState.Active);
        Assert.AreEqual(0, MeanCommand(desk, 0), 0.15);
        Assert.IsGreaterThan(0.2, MeanCommand(desk, 0.8), desk.Server.Invoke(Safety.WornBoard.Describe));
        Assert.IsLessThan(-0.2, MeanCommand(desk, -0.8), desk.Server.Invoke(Safety.WornBoard.Describe));
        desk.Device("record", "-o", desk.Files["use.bdf"], "--keep-running", "--no-cues", "--seconds", "1").Succeeded();
        Assert.IsLessThan(-0.2, MeanCommand(desk, -0.8), desk.Server.Invoke(Safety.WornBoard.Describe));
        desk.Device("stop").Succeeded();
        Assert.AreEqual(0, MeanCommand(desk, 0.8));
        Assert.Contains("stopped by the operator", desk.Device("monitor", "--seconds", "1").Succeeded().Output);
        Assert.Contains("cue grasp -30 %", Mne.AgreesOn(recording));
    }

    [TestMethod]
    public void ARefusedDeployLeavesTheBoardFreeAndARollbackBringsBackTheOldModel()
    {
        using var desk = new Desk();
        string recording = desk.Files["arm.bdf"], first = desk.Files["first"], second = desk.Files["second"];
        desk.Device("arm").FailedSaying("no model");
        desk.Device("record", "-o", recording, "--motions", "grip", "--seconds", "10").Succeeded();
        Outcome.OfEmgforce("train", recording, "-o", first, "--model", "loglinear").Succeeded();
        Outcome.OfEmgforce("train", recording, "-o", second, "--model", "loglinear", "--mains", "60").Succeeded();

        desk.Device("deploy", first, "--map", "grip").FailedSaying("TARGET=DOF");
        desk.Device("deploy", first, "--map", "grip=elbow").FailedSaying("elbow");
        desk.Device("rollback").FailedSaying("cannot roll back");
        Assert.IsFalse(desk.Json("info").GetProperty("stopped").GetBoolean());

        Assert.Contains("grip drives rotation", desk.Device("deploy", first, "--map", "grip=rotation").Succeeded().Output);
        string before = desk.Json("info").GetProperty("model").ToString();
        desk.Device("deploy", second).Succeeded();
        Assert.AreNotEqual(before, desk.Json("info").GetProperty("model").ToString());
        desk.Device("rollback").Succeeded();
        Assert.AreEqual(before, desk.Json("info").GetProperty("model").ToString());
    }

    [TestMethod]
    public void AModelTooHeavyForAStockEsp32NeedsForceButNotOnLinux()
    {
        using Desk esp32 = new(), linux = new("raspberry-pi");
        string model = esp32.Files["heavy.model"];
        File.WriteAllBytes(model, Nano.BoardModels.Of("mlp"));
        esp32.Device("deploy", model).FailedSaying("heavy.model", "would lose frames", "--force");
        Assert.IsFalse(esp32.Json("info").GetProperty("stopped").GetBoolean());
        esp32.Device("deploy", model, "--force").Succeeded();
        Assert.DoesNotContain("too heavy", linux.Device("deploy", model).Error);
    }

    [TestMethod]
    public void ALatchIsLoggedAndOutlastsOtherCommands()
    {
        using var desk = new Desk(faults: "stop");
        Desk.Await(() => desk.Server.Invoke(board => board.Device.Status.LatchedFaults) != 0);
        desk.Server.Invoke(board => board.ClearFaults());
        desk.Device("record", "-o", desk.Files["a.bdf"], "--seconds", "1").Succeeded();
        Assert.Contains("Fault 3: the stop input is open", desk.Device("info").Succeeded().Output);
        Assert.AreEqual("stop_pressed", desk.Json("log").GetProperty("faults")[0].GetProperty("fault").GetString());
    }

    [TestMethod]
    public void AnUnisolatedLinkNeedsConfirmingExceptToStop()
    {
        using var desk = new Desk(speed: 1, isolated: false);
        Desk.Finish(desk.Start("info")).FailedSaying("not isolated", "--confirm-isolated");
        desk.Device("stop").Succeeded();
        desk.Device("info", "--confirm-isolated").Succeeded();

        var isolation = new Isolation(desk.Files["config"]);
        isolation.Confirm("another board");
        Assert.IsFalse(isolation.IsConfirmed(desk.Setup.Name));
        isolation.Confirm(desk.Setup.Name);
        Assert.IsTrue(isolation.IsConfirmed("another board"));
        Assert.Contains("NOT isolated", Desk.Finish(desk.Start("info")).Succeeded().Output);
    }

    [TestMethod]
    public void MonitoringEndsWithoutDecisionsAndWhenItsReaderGoes()
    {
        using var desk = new Desk(faults: "drdy-open");
        Assert.Contains("Fault 7", desk.Device("monitor", "--seconds", "2").Succeeded().Output);

        using Process monitor = desk.Start("monitor", "--json");
        string line = monitor.StandardOutput.ReadLine();
        monitor.StandardOutput.Close();
        Assert.IsTrue(monitor.WaitForExit(Desk.Patience));
        Assert.AreEqual((0, "fault"), (monitor.ExitCode, JsonElement.Parse(line).GetProperty("state").GetString()));
    }

    private static double MeanCommand(Desk desk, double grasp)
    {
        desk.Server.Invoke(board =>
        {
            board.Wearer.Intent = new Intent(0, 0, grasp);
            board.Run(6);
        });
        return desk.Device("monitor", "--json", "--seconds", "1")
            .Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Average(line => JsonElement.Parse(line).GetProperty("dofs")[0].GetProperty("command").GetDouble());
    }
}
