using System.CommandLine;
using EmgForce.Boards;
using EmgForce.Cli.Commands.Device;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Devices.Buses;
using EmgForce.Linux;
using EmgForce.Recordings;
using EmgForce.Simulation.Board;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce host</c>: the controller on this computer's own pins.</summary>
internal static class HostCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Option<string>("--board") { Description = "A Linux board or file.", HelpName = "NAME", Required = true };
        var onBattery = new Option<bool>("--on-battery") { Description = "State that nothing mains-powered is plugged in." };
        var storage = new Option<string>("--storage") { Description = "Keep models and the log here.", HelpName = "FOLDER" };
        Option<int?> listen = ListenOption.Create();
        var command = new Command("host", "Run the controller on this Linux board's pins.") { name, onBattery, listen, storage };
        command.SetAction(parsed =>
        {
            BoardDescription board = BoardCatalog.Load(parsed.GetRequiredValue(name));
            if (board.Linux is null)
            {
                throw new InputException(
                    $"{board.Name} is an {board.Processor.Name} board. Name one whose processor is linux, such as raspberry-pi.");
            }

            if (!parsed.GetValue(onBattery))
            {
                throw new InputException("The electrodes are wired to this computer, so mains power could reach the wearer. "
                    + "Run it on a battery with nothing mains-powered plugged in, and say so with --on-battery.");
            }

            string data = Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
            var folder = new FolderStorage(parsed.GetValue(storage) ?? Path.Combine(data, "emgforce", board.Name));
            using LoopbackPort? port = parsed.GetValue(listen) is int number ? new(number) : null;
            using var interruption = new Interruption();
            Run(board, new Kernel(), folder, port, terminal, interruption.Token);
        });
        return command;
    }

    public static void Run(
        BoardDescription board, IKernel kernel, IStorage storage, IHostPort? port, Terminal terminal, CancellationToken cancel)
    {
        board.Warnings.ToList().ForEach(warning => terminal.Note("warning: " + warning));
        var hardware = new LinuxHardware(board, kernel, storage, port is null ? null : new PortLine(port));
        Control.Device device = Firmware.Boot(board.Setup, hardware);
        if (port is not null)
        {
            terminal.Print(port.Name);
        }

        // A stalled terminal must not stall the loop, so another thread prints.
        Task printing = Task.CompletedTask;
        DeviceState? shown = null;
        void ShowState(DeviceState state) =>
            printing = printing.ContinueWith(_ => terminal.Note($"{board.Name}: {Words.Of(state)}"), TaskScheduler.Default);

        HostLoop.Run(device, kernel, whenIdle: () =>
        {
            if (device.Status.State != shown)
            {
                shown = device.Status.State;
                ShowState(shown.Value);
            }
        }, cancel);
        printing.Wait(CancellationToken.None);
        terminal.Note("Ended, with the limb told to hold.");
    }

    /// <summary>What a slow client does not take is lost, as on a UART, and the link's framing recovers from that.</summary>
    private sealed class PortLine(IHostPort port) : ISerialLine
    {
        public int Read(byte[] bytes, int offset, int count) => count == 0 ? 0 : port.Read(bytes.AsSpan(offset, count));

        public void Write(byte[] bytes, int offset, int count) => port.Write(bytes.AsSpan(offset, count));
    }
}
