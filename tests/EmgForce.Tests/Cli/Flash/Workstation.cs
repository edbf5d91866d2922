using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using EmgForce.Client;
using EmgForce.Client.Flashing;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Cli.Device;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli.Flash;

/// <summary>Runs the tool as a process whose PATH, home and current folder hold only stand-ins.</summary>
[SupportedOSPlatform("linux")]
internal sealed class Workstation : IDisposable
{
    private static readonly string Dotnet = Path.GetFullPath("../../../dotnet", RuntimeEnvironment.GetRuntimeDirectory());

    // With its capabilities, root could open a busy or forbidden port.
    private static readonly string[] Launcher =
        Environment.IsPrivilegedProcess ? ["setpriv", "--bounding-set=-all", "--inh-caps=-all", Dotnet] : [Dotnet];

    public Scratch Files { get; } = new();

    public PseudoTerminal Usb { get; } = new();

    public string[] Runs => File.Exists(Files["runs"]) ? File.ReadAllLines(Files["runs"]) : [];

    public string BuiltImage => Files[ImageSource.Project + "/bin/emgforce-stock.bin"];

    public void InstallNanoff() => Install(
        "nanoff", File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "tests/EmgForce.Tests/Cli/Flash/StandInNanoff.sh")));

    /// <summary>Makes the folder a clone, whose build gives this image or, without one, this error.</summary>
    public void BecomeClone(byte[] image, string error = "")
    {
        Directory.CreateDirectory(Path.GetDirectoryName(BuiltImage));
        File.WriteAllText(Files[ImageSource.Project + "/EmgForce.Firmware.Image.csproj"], "");
        File.WriteAllBytes(Files["made"], image ?? []);
        Install("dotnet", image is null
            ? $"#!/bin/sh\necho 'Image.csproj : error {error}'; exit 1"
            : $"#!/bin/sh\n[ \"$1 $5\" = 'build -p:Profile=stock' ] && /bin/cp '{Files["made"]}' \"$2/bin/emgforce-stock.bin\"");
    }

    /// <summary>The module's flash from an address on.</summary>
    public byte[] Written(int address) => File.ReadAllBytes(Files["flash"])[address..];

    public Outcome Emgforce(params string[] args) => Desk.Finish(Process.Start(
        new ProcessStartInfo(Launcher[0], [.. Launcher[1..], Path.Combine(AppContext.BaseDirectory, "emgforce.dll"), .. args])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Files.Folder,
            Environment =
            {
                ["PATH"] = Files.Folder,
                ["HOME"] = Files.Folder,
                ["TMPDIR"] = Files.Folder,
                [Isolation.FolderVariable] = Files["config"],
            },
        }));

    public void Dispose()
    {
        Usb.Dispose();
        Files.Dispose();
    }

    private void Install(string name, string script)
    {
        File.WriteAllText(Files[name], script);
        File.SetUnixFileMode(Files[name], UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }
}
