using System.CommandLine;
using EmgForce.Bench.Page;
using EmgForce.Bench.Page.Web;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Simulation.Board;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce ui</c>: the calibration page.</summary>
internal static class UiCommand
{
    public static Command Create(Terminal terminal)
    {
        var port = new Option<string>("--port") { Description = "The board's, if not chosen on the page.", HelpName = "PORT" };
        var simulate = new Option<bool>("--simulate") { Description = "Use a simulated board and a synthetic wearer." };
        var folder = new Option<string>("--folder")
        {
            Description = "Where each wearer's recordings, models and results are kept.",
            HelpName = "DIR",
            DefaultValueFactory = _ => Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), "EmgForce"),
        };
        Option<int?> listen = ListenOption.Create();
        Option<string> board = SimulateCommand.BoardOption("s3-servo");
        Option<double?> speed = SimulateCommand.SpeedOption();
        Option<InjectedFault[]> faults = SimulateCommand.FaultOption("May be repeated.");
        var command = new Command("ui", "Serve the calibration page, and print its address.")
        {
            port, simulate, board, speed, faults, listen, folder,
        };
        command.Validators.Add(given =>
        {
            bool Has(Option option) => given.GetResult(option) is { Implicit: false };
            if (Has(simulate) && Has(port))
            {
                given.AddError("Give either --port or --simulate.");
            }
            else if (!Has(simulate) && Array.Find<Option>([board, speed, faults], Has) is { } stray)
            {
                given.AddError($"{stray.Name} needs --simulate.");
            }
        });
        command.SetAction(async (parsed, cancel) =>
        {
            using SimulatedBench? simulation = !parsed.GetValue(simulate) ? null : new SimulatedBench(
                BoardCatalog.Load(parsed.GetRequiredValue(board)).Setup,
                parsed.GetValue(speed) ?? 1,
                parsed.GetValue(faults) ?? []);
            var options = new PageOptions(parsed.GetRequiredValue(folder), Isolation.OfThisUser())
            {
                ListenPort = parsed.GetValue(listen) ?? 0,
                BoardPort = parsed.GetValue(port),
                Simulation = simulation,
            };
            await using PageServer server = await PageServer.StartAsync(options);
            terminal.Print(server.Url);
            terminal.Note($"Open that address in a browser. Files are kept in {options.Folder}. Ctrl-C ends it.");
            await Task.WhenAny(Task.Delay(Timeout.Infinite, cancel));
            return 0;
        });
        return command;
    }
}
