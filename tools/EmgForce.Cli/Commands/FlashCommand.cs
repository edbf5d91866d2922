using System.CommandLine;
using EmgForce.Boards;
using EmgForce.Cli.Commands.Device;
using EmgForce.Client;
using EmgForce.Client.Flashing;
using EmgForce.Recordings;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce flash</c>: from a blank ESP32 to a self-test.</summary>
internal static class FlashCommand
{
    private const int BootloaderBaud = 115_200;

    /// <summary>A new board formats its drive, turns its radios off and restarts before it answers.</summary>
    private const int BootAttempts = 6;

    public static Command Create(Terminal terminal)
    {
        var name = new Option<string>("--board") { Description = "A board's name, or its JSON file.", Required = true };
        var port = new Option<string>("--port") { Description = "The ESP32's own USB port. Only a dry run needs none." };
        var linkPort = new Option<string>("--link-port") { Description = "The link adapter's port, for the self-test." };
        var image = new Option<string>("--image") { Description = "The image, if not the one beside the tool or built in the clone." };
        var runtime = new Option<string>("--runtime")
        {
            Description = "The version of nanoFramework to install.",
            DefaultValueFactory = _ => FlashPlan.PinnedRuntime,
        };
        var runtimeFile = new Option<string>("--runtime-file")
        {
            Description = "A nanoCLR.bin built with the accelerator, which an accelerated board needs.",
        };
        var dryRun = new Option<bool>("--dry-run") { Description = "Print the commands, and run none." };
        var isolation = new IsolationQuestion(terminal);
        var command = new Command("flash", "Install the runtime, the firmware and a board's description on an ESP32.")
        {
            name, port, linkPort, image, runtime, runtimeFile, dryRun, isolation.Option,
        };
        command.Validators.Add(given =>
        {
            if (given.GetResult(port) is null && !given.GetValue(dryRun))
            {
                given.AddError("Option '--port' is required, unless --dry-run is given.");
            }
        });
        command.SetAction(parsed =>
        {
            BoardDescription board = BoardCatalog.Load(parsed.GetRequiredValue(name));
            string usb = parsed.GetValue(port) ?? "USB_PORT";
            string? link = parsed.GetValue(linkPort);
            ImageSource source = parsed.GetValue(image) is { } named ? new ImageSource(named)
                : ImageSource.Find(AppContext.BaseDirectory, Environment.CurrentDirectory, board.Setup.Profile);
            string file = source.File;
            string? ownRuntime = parsed.GetValue(runtimeFile);
            if (file == "" || ownRuntime == "")
            {
                throw new InputException(
                    $"{(file == "" ? image : runtimeFile).Name} is empty. Name a file, or leave the option out.");
            }

            var plan = new FlashPlan(board, usb, file, parsed.GetRequiredValue(runtime), ownRuntime);
            if (link == usb)
            {
                throw new InputException($"{usb} belongs to the runtime's debugger, so it cannot be the link. Give --link-port "
                    + $"the adapter on GPIO {board.Setup.Link.TxPin} and {board.Setup.Link.RxPin}.");
            }

            foreach (string warning in board.Warnings)
            {
                terminal.Note("warning: " + warning);
            }

            if (parsed.GetValue(dryRun))
            {
                Show(plan, source, link, terminal);
                return;
            }

            using (var interruption = new Interruption())
            {
                source.Refresh(terminal.Note, interruption.Token);
            }

            byte[] boardImage = plan.Prepare(terminal.Note);
            var nanoff = Nanoff.Find();
            Ports.OpenSerial(usb, BootloaderBaud).Dispose();
            if (link is not null)
            {
                Ports.Check(link, board.Setup.Link.Baud);
            }

            terminal.Note("Nobody may wear the electrodes or the limb now: the USB port is not isolated.");
            using (var interruption = new Interruption())
            {
                plan.Run(boardImage, nanoff, terminal.Note, interruption.Token);
            }

            terminal.Print($"Installed the firmware for {board.Name}.");
            if (link is null)
            {
                terminal.Note("Without --link-port nothing was tested. Run 'emgforce device selftest --port LINK_PORT'.");
                return;
            }

            using BoardClient client = Reach(board, link);
            isolation.Ask(parsed, client);
            SelfTestCommand.Run(client, terminal, worn: false);
        });
        return command;
    }

    private static void Show(FlashPlan plan, ImageSource source, string? link, Terminal terminal)
    {
        if (source.Build is not null)
        {
            terminal.Print("# build the image");
            terminal.Print(ExternalProgram.CommandLine("dotnet", source.Build));
        }

        foreach (FlashStep step in plan.Steps)
        {
            terminal.Print($"# {step.Job}");
            terminal.Print(ExternalProgram.CommandLine("nanoff", step.Arguments));
        }

        terminal.Print($"# A real run makes {plan.BoardImagePath} from the description and {source.File}.");
        terminal.Print(link is null ? "# No self-test follows without --link-port." : $"# The self-test follows, on {link}.");
        Action[] fileChecks = source.Build is null ? [() => plan.Prepare(terminal.Note)] : [];
        foreach (Action check in fileChecks.Append(() => Nanoff.Find()))
        {
            try
            {
                check();
            }
            catch (InputException problem)
            {
                terminal.Note("warning: " + problem.Message);
            }
        }
    }

    private static BoardClient Reach(BoardDescription board, string link)
    {
        BoardClient client = AwaitBoot(link, board.Setup.Link.Baud);
        try
        {
            string found = client.Info().Name;
            return found == board.Name ? client : throw new InputException(
                $"The board on {link} is {found}, not {board.Name}. Give --link-port the adapter of the one that was flashed.");
        }
        catch
        {
            client.Dispose();
            throw;
        }
    }

    private static BoardClient AwaitBoot(string link, int baud)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return BoardClient.Open(link, baud);
            }
            catch (InputException) when (attempt < BootAttempts)
            {
                // The runtime may still be loading the image.
            }
            catch (InputException silence)
            {
                throw new InputException(silence.Message, silence)
                {
                    Details = ["If its LED stays dark, open the USB port in a terminal at 921600 baud to see why."],
                };
            }
        }
    }
}
