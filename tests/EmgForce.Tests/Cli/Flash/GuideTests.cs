using System.Runtime.Versioning;
using EmgForce.Boards;
using EmgForce.Client.Flashing;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Esp32;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli.Flash;

/// <summary>Follows the guide's own commands, from a clone and a blank module to the self-test of the real entry point.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
[SupportedOSPlatform("linux")]
public sealed class GuideTests
{
    [TestMethod]
    public void FiveCommandsAtMostLeadFromACloneToAPassedSelfTest()
    {
        string[] commands = Commands(File.ReadLines(Path.Combine(Needs.RepositoryRoot, "docs/guides/build-a-board.md"))
            .SkipWhile(line => line != "## From a clone to the self-test").Skip(1).TakeWhile(line => !line.StartsWith('#')));
        Assert.IsLessThanOrEqualTo(5, commands.Length);

        using var computer = new Workstation();
        computer.BecomeClone(Images.Good);
        var board = new SimulatedBoard(BoardCatalog.Load("s3-servo").Setup);
        FreshRuntime.Store(board.Storage);
        using var module = new FlashedModule(
            board, () => File.Exists(computer.Files["reset"]) ? Images.SlotIn(computer.Written(0x1B0000)) : null);
        string printed = "";
        foreach (string command in commands)
        {
            if ($"'{command}'" == Nanoff.Install)
            {
                computer.InstallNanoff();
            }
            else if (command.StartsWith("dotnet ", StringComparison.Ordinal))
            {
                // Packing and installing take minutes, and .ci/readme runs the README's commands for real.
                Assert.Contains(command, Commands(File.ReadLines(Path.Combine(Needs.RepositoryRoot, "README.md"))));
            }
            else
            {
                // The flag stands for the answer that a person types.
                string typed = command.Replace("/dev/ttyUSB0", computer.Usb.Name).Replace("/dev/ttyUSB1", module.Port);
                printed = computer.Emgforce([.. typed.Split(' ').Skip(1), "--confirm-isolated"]).Succeeded().Output;
            }
        }

        foreach (string step in (string[])["ID", "read-back", "DRDY rate", "test signal", "noise", "IMU", "stop switch", "radios"])
        {
            Assert.Contains("pass  " + step, printed);
        }
    }

    private static string[] Commands(IEnumerable<string> lines) =>
        [.. lines.Where(line => line.StartsWith("    ", StringComparison.Ordinal)).Select(line => line.Split('#')[0].Trim())];
}
