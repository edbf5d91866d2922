using System.Diagnostics;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Devices.Buses;
using EmgForce.Recordings;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli.Device;

[TestClass]
public sealed class RecordTests
{
    [TestMethod]
    [DataRow("devkit-servo")]
    [DataRow("s3-dynamixel")]
    [DataRow("s3-accelerated")]
    public void LosesNoFrameAtTheStatedBaudRate(string board)
    {
        using var desk = new Desk(board, speed: 3);
        Outcome outcome = desk.Device("record", "-o", desk.Files["a.bdf"], "--seconds", "3").Succeeded();
        Assert.Contains("3 s, 0 samples lost", outcome.Output);
        Recording read = RecordingReader.Read(desk.Files["a.bdf"]);
        Assert.HasCount(desk.Setup.FrontEnd.Channels, read.WithRole(SignalRole.Emg));
        Assert.HasCount(desk.Setup.Limb.Dofs.Length, read.WithRole(SignalRole.Target));
        Assert.AreEqual(desk.Setup.FrontEnd.RateHz, read.Signals[0].RateHz);
        Assert.AreEqual(1, Math.Sqrt(read.WithRole(SignalRole.Imu).Take(3).Sum(axis => Math.Pow(axis.Samples[0], 2))), 0.1);
    }

    [TestMethod]
    [DataRow("INT", 0)]
    [DataRow("KILL", 137)]
    [DataRow("cable", 1)]
    public void AnInterruptedRecordingKeepsItsSecondsAndTheOlderFile(string how, int status)
    {
        using var desk = new Desk(speed: 3);
        string older = desk.Files["a.bdf"], partial = desk.Files["a.partial.bdf"];
        File.WriteAllText(older, "older");
        Process recorder = desk.Start("record", "-o", older, "--seconds", "3000");
        Desk.Await(() => recorder.HasExited || (File.Exists(partial) && new FileInfo(partial).Length > 45_000));
        double secondsBefore = RecordingReader.Read(partial).Signals[0].Seconds;
        if (how == "cable")
        {
            desk.Server.Dispose();
        }
        else
        {
            Process.Start("sh", ["-c", $"kill -{how} {recorder.Id}"]).WaitForExit();
        }

        Outcome outcome = Desk.Finish(recorder);
        Assert.AreEqual(status, outcome.Status, outcome.Error);
        Assert.Contains(partial, outcome.Error);
        Assert.IsGreaterThanOrEqualTo(secondsBefore, RecordingReader.Read(partial).Signals[0].Seconds);
        Assert.AreEqual("older", File.ReadAllText(older));
    }

    [TestMethod]
    [DataRow(true, 9)]
    [DataRow(false, 6)]
    public void ARecordingHasTheAxesThatTheBoardMeasures(bool magnetometer, int axes)
    {
        BoardSetup setup = BoardCatalog.Load("s3-dynamixel").Setup;
        setup.Imu.MagnetometerSelect = magnetometer ? setup.Imu.MagnetometerSelect : Pin.None;
        using var desk = new Desk(setup);
        desk.Device("record", "-o", desk.Files["a.bdf"], "--seconds", "1").Succeeded();
        Assert.HasCount(axes, RecordingReader.Read(desk.Files["a.bdf"]).WithRole(SignalRole.Imu));
    }

    [TestMethod]
    public void AMeasuredForceBecomesTheTarget()
    {
        using var desk = new Desk(speed: 3);
        using var gauge = new PseudoTerminal();
        Task<Outcome> recording = Task.Factory.StartNew(
            () => desk.Device(
                "record", "-o", desk.Files["a.bdf"], "--seconds", "2", "--force-port", gauge.Name, "--force-names", "grip,pinch"),
            TaskCreationOptions.LongRunning);
        Desk.Await(() =>
        {
            gauge.Read(new byte[64]);
            gauge.Write("tare done\r\nF1:12.5, F2:-3\r\n"u8);
            return recording.IsCompleted;
        });
        recording.Result.Succeeded();
        IReadOnlyList<Signal> targets = RecordingReader.Read(desk.Files["a.bdf"]).WithRole(SignalRole.Target);
        Assert.AreEqual(
            "grip 12.50 12.50 N|pinch -3.00 -3.00 N",
            string.Join('|', targets.Select(t =>
                FormattableString.Invariant($"{t.Label} {t.Samples.Min():F2} {t.Samples.Max():F2} {t.Unit}"))));
    }

    [TestMethod]
    public void WhatCannotWorkIsRefusedAndLeavesNoFile()
    {
        using var desk = new Desk(faults: "spi-ones");
        string path = desk.Files["a.bdf"];
        desk.Device("record", "-o", path).FailedSaying("selftest");
        desk.Device("record", "-o", path, "--motions", "a,A").FailedSaying("twice");
        desk.Device("record", "-o", path, "--motions", "a name that is far too long").FailedSaying("16 ASCII");
        Assert.AreEqual(2, desk.Device("record", "-o", path, "--seconds", "0").Status);
        Assert.Contains("emgforce device record --help", desk.Device("record", "-o", path, "--cues", "--no-cues").Error);
        Assert.IsEmpty(Directory.GetFiles(desk.Files.Folder));
    }
}
