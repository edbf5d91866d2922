using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text.Json;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Client.Flashing;
using EmgForce.Control;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Cli.Device;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli.Flash;

/// <summary>The tool as a process whose PATH and home hold only a stand-in nanoff, with pseudo-terminals for ports.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
[SupportedOSPlatform("linux")]
public sealed class FlashTests : IDisposable
{
    private static readonly string Dotnet = Path.GetFullPath("../../../dotnet", RuntimeEnvironment.GetRuntimeDirectory());

    // With its capabilities, root could open a busy or forbidden port.
    private static readonly string[] Launcher =
        Environment.IsPrivilegedProcess ? ["setpriv", "--bounding-set=-all", "--inh-caps=-all", Dotnet] : [Dotnet];

    private readonly Scratch _files = new();
    private readonly PseudoTerminal _usb = new();
    private readonly string _image;

    public FlashTests()
    {
        _image = _files["it's $(an) image; v1.bin"];
        File.WriteAllBytes(_image, Images.Good);
        File.Copy(Path.Combine(Needs.RepositoryRoot, "tests/EmgForce.Tests/Cli/Flash/StandInNanoff.sh"), _files["nanoff"]);
        File.SetUnixFileMode(_files["nanoff"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Array.ForEach(["cp", "sed"], tool => File.CreateSymbolicLink(_files[tool], "/bin/" + tool));
    }

    private string[] Runs => File.Exists(_files["runs"]) ? File.ReadAllLines(_files["runs"]) : [];

    public void Dispose()
    {
        _usb.Dispose();
        _files.Dispose();
    }

    [TestMethod]
    [DataRow("devkit-servo", "ESP32_REV3", "0x1E0000")]
    [DataRow("s3-hbridge", "ESP32_S3_QUAD", "0x1B0000")]
    public void InstallsEverythingAndEndsWithTheSelfTest(string board, string target, string address)
    {
        using var desk = new Desk(board);
        Outcome outcome = Flash(board, "--link-port", desk.Server.Port).Succeeded();

        string deploy = $"--deploy {target} {address}";
        CollectionAssert.AreEqual(new[] { $"--update {target} 1.17.0.335", deploy, "--filedeployment  ", deploy }, Runs);
        CollectionAssert.AreEqual(Images.Good, File.ReadAllBytes(_files["image"]));
        CollectionAssert.AreEqual(BoardFile.Write(BoardCatalog.Load(board).Setup), File.ReadAllBytes(_files["board"]));
        var manifest = JsonElement.Parse(File.ReadAllText(_files["manifest"]));
        Assert.AreEqual(_usb.Name, manifest.GetProperty("SerialPort").GetString());
        Assert.AreEqual(@"I:\board", manifest.GetProperty("Files")[0].GetProperty("DestinationFilePath").GetString());
        Assert.Contains("pass  noise", outcome.Output);
        Assert.Contains("skip  electrodes", outcome.Output);
        Assert.IsEmpty(Directory.GetDirectories(_files.Folder, "emgforce-flash-*"));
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
        With(good).FailedSaying("is a stock image", "Profile=accelerated");
        File.WriteAllBytes(_image, Images.Accelerated);
        Flash("devkit-servo").FailedSaying("is an accelerated image");
        With(good, "nanoCLR.elf").FailedSaying("no .bin file");
        With(good[1..]).FailedSaying("not a program");
        With([.. good[..12], 0, .. good[13..]]).FailedSaying("not built for an ESP32-S3");
        With([.. good, .. new byte[0x1A0000]]).FailedSaying("larger");
        With(good[..24]).FailedSaying("without the accelerator");
        With(good[..^1]).FailedSaying("another version");
        Assert.IsEmpty(Runs);

        With(good).Succeeded();
        Assert.HasCount(4, Runs);
        CollectionAssert.AreEqual(good, File.ReadAllBytes(_files["runtime"]));
        CollectionAssert.AreEqual(Images.Accelerated, File.ReadAllBytes(_files["image"]));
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
    [DataRow("--filedeployment", "refused", "did not take the file", 3)]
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
        Outcome outcome = Emgforce("flash", "--board", "devkit-servo", "--image", _image, "--dry-run");
        Assert.AreEqual(4, outcome.Succeeded().Output.Split("\nnanoff ").Length - 1);
        Assert.Contains($@"--image '{_files.Folder}/it'\''s $(an) image; v1.bin' --address 0x1E0000", outcome.Output);
        Assert.Contains("warning: There is no firmware image", outcome.Error);
        Assert.Contains("warning: nanoff", outcome.Error);
        Assert.Contains("'--port' is required", Emgforce("flash", "--board", "devkit-servo").Error);
    }

    private Outcome Flash(string board, params string[] more) =>
        Emgforce(["flash", "--board", board, "--port", _usb.Name, "--image", _image, .. more]);

    private Outcome Emgforce(params string[] args) => Desk.Finish(Process.Start(
        new ProcessStartInfo(Launcher[0], [.. Launcher[1..], Path.Combine(AppContext.BaseDirectory, "emgforce.dll"), .. args])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["PATH"] = _files.Folder,
                ["HOME"] = _files.Folder,
                ["TMPDIR"] = _files.Folder,
                [Isolation.FolderVariable] = _files["config"],
            },
        }));
}
