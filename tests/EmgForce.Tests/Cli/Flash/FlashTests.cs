using System.Runtime.Versioning;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Client.Flashing;
using EmgForce.Control;
using EmgForce.Control.Storage;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Cli.Device;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli.Flash;

/// <summary>The tool over a stand-in nanoff, with pseudo-terminals for ports.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
[SupportedOSPlatform("linux")]
public sealed class FlashTests : IDisposable
{
    private readonly Workstation _computer = new();
    private readonly Scratch _files;
    private readonly PseudoTerminal _usb;
    private readonly string _image;

    public FlashTests()
    {
        (_files, _usb) = (_computer.Files, _computer.Usb);
        _image = _files["it's $(an) image; v1.bin"];
        File.WriteAllBytes(_image, Images.Good);
        _computer.InstallNanoff();
    }

    private string[] Runs => _computer.Runs;

    public void Dispose() => _computer.Dispose();

    [TestMethod]
    [DataRow("devkit-servo", "ESP32_REV0", 0x1E0000)]
    [DataRow("s3-hbridge", "ESP32_S3_QUAD", 0x1B0000)]
    public void InstallsEverythingAndEndsWithTheSelfTest(string board, string target, int address)
    {
        using var desk = new Desk(board);
        Outcome outcome = Flash(board, "--link-port", desk.Server.Port).Succeeded();

        CollectionAssert.AreEqual(new[] { $"--update {target} 1.17.0.335", $"--deploy {target} 0x{address:X}" }, Runs);
        byte[] written = _computer.Written(address);
        Assert.HasCount(BoardImage.PaddedBytes, written);
        Assert.IsNull(FirmwareImage.Flaw(written.AsSpan(0, Images.Good.Length)));
        Assert.IsFalse(written.AsSpan(Images.Good.Length).ContainsAnyExcept((byte)0xFF));
        CollectionAssert.AreEqual(
            BoardFile.Write(BoardCatalog.Load(board).Setup),
            BoardFile.Write(CarriedBoard.Newest(new SimulatedStorage(), Images.SlotIn(written))));
        Assert.Contains("pass  noise", outcome.Output);
        Assert.Contains("skip  electrodes", outcome.Output);
        Assert.IsEmpty(Directory.GetDirectories(_files.Folder, "emgforce-flash-*"));
    }

    [TestMethod]
    public void TheStandInRefusesTheStepsOfTheFirstRelease()
    {
        string[] common = ["--target", "ESP32_S3_QUAD", "--serialport", _usb.Name, "--verbosity", "minimal"];
        string[] update = ["--update", "--fwversion", FlashPlan.PinnedRuntime, .. common];
        Assert.Contains("within 3 s", Child.Run(_files["nanoff"], update).Output);
        File.WriteAllText(_files["megabytes"], "4\n");
        Child.Run(_files["nanoff"], update).Succeeded();
        File.WriteAllBytes(_image, [.. Enumerable.Repeat((byte)0xFF, FirmwareImage.PartitionBytes)]);
        Assert.Contains("within 3 s", Child.Run(_files["nanoff"], ["--deploy", "--image", _image, .. common]).Output);
        Assert.Contains("Error deploying", Child.Run(_files["nanoff"], ["--filedeployment", "files.json"]).Output);
    }

    [TestMethod]
    public void AnImageOfTheFirstReleaseIsWrittenWithAWarning()
    {
        byte[] old = [.. Images.Core, .. Images.Assembly("EmgForce.Firmware", 0)];
        File.WriteAllBytes(_image, old);
        Assert.Contains("too old to carry the description", Flash("devkit-servo").Succeeded().Error);
        CollectionAssert.AreEqual(old, _computer.Written(0x1E0000)[..old.Length]);
    }

    [TestMethod]
    public void InACloneTheImageIsBuiltAndAnOlderOneServesOnlyWithoutThePackages()
    {
        string[] flash = ["flash", "--board", "devkit-servo", "--port", _usb.Name];
        _computer.BecomeClone(null, "NU1101: Unable to find package");
        _computer.Emgforce(flash).FailedSaying("could not be restored", "NU1101");
        _computer.BecomeClone(Images.Good);
        Assert.Contains("\ndotnet build ", _computer.Emgforce([.. flash, "--dry-run"]).Succeeded().Output);
        Assert.IsFalse(File.Exists(_computer.BuiltImage));
        Assert.IsEmpty(Runs);

        _computer.Emgforce(flash).Succeeded();
        _computer.BecomeClone(null, "NU1301: Unable to load the service index");
        Assert.Contains("built last", _computer.Emgforce(flash).Succeeded().Error);
        _computer.BecomeClone(null, "CS1002: ; expected");
        _computer.Emgforce(flash).FailedSaying("could not be built", "CS1002");
    }

    [TestMethod]
    public void ShortedInputsFailTheSelfTestEvenWithoutAWearer()
    {
        using var desk = new Desk(faults: "electrode-shorted");
        Flash("devkit-servo", "--link-port", desk.Server.Port).FailedSaying("failed at: electrodes.");
    }

    [TestMethod]
    public void AnAcceleratedBoardTakesOnlyARuntimeAndAnImageThatSuitIt()
    {
        Outcome With(byte[] runtime, string name = "nanoCLR.bin")
        {
            File.WriteAllBytes(_files[name], runtime);
            return Flash("s3-accelerated", "--runtime-file", _files[name]);
        }

        byte[] good = Images.Runtime;
        With(good).FailedSaying("is a stock image");
        File.WriteAllBytes(_image, Images.Accelerated);
        Flash("devkit-servo").FailedSaying("is an accelerated image");
        With(good, "nanoCLR.elf").FailedSaying("no .bin file");
        With(good[1..]).FailedSaying("not a program");
        With([.. good[..12], 0, .. good[13..]]).FailedSaying("not built for an ESP32-S3");
        With([.. good, .. new byte[0x1A0000]]).FailedSaying("larger");
        With(good[..36]).FailedSaying("without the accelerator");
        With([.. good[..32], .. good[33..]]).FailedSaying("another version of mscorlib");
        With(good[..^1]).FailedSaying("another version");
        Assert.IsEmpty(Runs);

        With(good).Succeeded();
        Assert.HasCount(2, Runs);
        CollectionAssert.AreEqual(good, _computer.Written(0x10000)[..good.Length]);
        Assert.HasCount(3, PeAssembly.ReadAll(_computer.Written(0x1B0000)));
    }

    [TestMethod]
    public void TheSelfTestWaitsForTheIsolationAnswerAndTheRightBoard()
    {
        using var desk = new Desk(isolated: false);
        Flash("devkit-servo", "--link-port", desk.Server.Port).FailedSaying("not isolated", "--confirm-isolated");
        Flash("ability-hand", "--link-port", desk.Server.Port).FailedSaying("is devkit-servo, not ability-hand");
        Flash("devkit-servo", "--link-port", desk.Server.Port, "--confirm-isolated").Succeeded();
    }

    [TestMethod]
    [DataRow("--update", "9005", "--runtime", 1)]
    [DataRow("--deploy", "4000", "hold BOOT", 2)]
    public void AFailedStepIsExplainedAndIsTheLast(string job, string fault, string cure, int runs)
    {
        File.WriteAllText(_files["fail" + job], fault + "\n");
        Flash("devkit-servo").FailedSaying(cure);
        Assert.HasCount(runs, Runs);
    }

    [TestMethod]
    [DataRow(6002, "busy")]
    [DataRow(6002 & 0xFF, "busy")]
    [DataRow(9000 & 0xFF, "other arguments")]
    [DataRow(1, "status 1")]
    public void AnExitStatusAloneIsUnderstood(int status, string words) =>
        Assert.Contains(words, Nanoff.Failure(new FlashStep("try", []), status, ""));

    [TestMethod]
    public void WhatIsWrongIsFoundBeforeTheBoardIsTouched()
    {
        Flash("raspberry-pi").FailedSaying("Linux", "emgforce host");
        Flash("s3-accelerated").FailedSaying("accelerator", "--runtime-file");
        Flash("devkit-servo", "--runtime", "latest").FailedSaying("four numbers");
        Flash("devkit-servo", "--link-port", _usb.Name).FailedSaying("debugger", "GPIO 17 and 35");
        Flash("devkit-servo", "--link-port", _files["gone"]).FailedSaying("There is no port");
        using (Ports.OpenSerial(_usb.Name, 115_200))
        {
            Flash("devkit-servo").FailedSaying("busy");
        }

        File.Delete(_files["nanoff"]);
        Flash("devkit-servo").FailedSaying("dotnet tool install -g nanoff");
        File.WriteAllText(_image, "MZ");
        Flash("devkit-servo").FailedSaying("not a nanoFramework deployment image");
        File.Delete(_image);
        Flash("devkit-servo").FailedSaying("no firmware image", "dotnet build");
        Assert.IsEmpty(Runs);
    }

    [TestMethod]
    public void APortWithoutPermissionIsExplained()
    {
        File.SetUnixFileMode(_usb.Name, UnixFileMode.None);
        Flash("devkit-servo").FailedSaying("no permission", "dialout");
    }

    [TestMethod]
    public void ADryRunNeedsNoToolImageOrPort()
    {
        File.Delete(_files["nanoff"]);
        File.Delete(_image);
        Outcome outcome = _computer.Emgforce("flash", "--board", "devkit-servo", "--image", _image, "--dry-run");
        Assert.AreEqual(2, outcome.Succeeded().Output.Split("\nnanoff ").Length - 1);
        Assert.Contains("image.bin --address 0x1E0000", outcome.Output);
        Assert.Contains("warning: There is no firmware image", outcome.Error);
        Assert.Contains("warning: nanoff", outcome.Error);
        Assert.Contains("'--port' is required", _computer.Emgforce("flash", "--board", "devkit-servo").Error);
    }

    [TestMethod]
    public void ACommandLineIsQuotedForTheShell() =>
        Assert.AreEqual(@"nanoff --clrfile 'it'\''s $(a).bin'", ExternalProgram.CommandLine("nanoff", ["--clrfile", "it's $(a).bin"]));

    private Outcome Flash(string board, params string[] more) =>
        _computer.Emgforce(["flash", "--board", board, "--port", _usb.Name, "--image", _image, .. more]);
}
