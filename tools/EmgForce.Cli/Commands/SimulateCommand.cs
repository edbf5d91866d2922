using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Training;
using EmgForce.Training.Signals;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce simulate</c>: a whole board for the other commands to talk to.</summary>
internal sealed class SimulateCommand(Terminal terminal)
{
    private const double MostSpeed = 1000;

    private readonly Option<string> _board = BoardOption();
    private readonly Option<int?> _listen = ListenOption.Create();
    private readonly Option<InjectedFault[]> _faults = FaultOption("May be repeated, or typed while it runs.");
    private readonly Option<bool> _pty = new("--pty") { Description = "Serve a pseudo-terminal, which opens as a serial port." };
    private readonly Option<string> _model = new("--model") { Description = "Start with this model deployed.", HelpName = "FILE" };
    private readonly Option<string> _replay = new("--replay") { Description = "Loop this, not the wearer.", HelpName = "FILE" };
    private readonly Option<string> _storage = new("--storage") { Description = "Keep the board's flash here.", HelpName = "FOLDER" };
    private readonly Option<double?> _speed = SpeedOption();
    private readonly Option<double?> _seconds = Positive("--seconds", "N", "End after this much simulated time.", 1e7);
    private readonly Option<int> _seed = new("--seed") { Description = "Picks another wearing.", DefaultValueFactory = _ => 1 };
    private readonly Option<int?> _mains = new("--mains") { Description = "The room's mains, if not the board's.", HelpName = "50|60" };
    private readonly Option<bool> _ideal = new("--ideal") { Description = "Do not charge a stock ESP32's time for the firmware." };
    private readonly RecordingOptions _recordings = new();

    public static Command Create(Terminal terminal) => new SimulateCommand(terminal).Build();

    public static Option<string> BoardOption(string usual = "devkit-servo") => new("--board")
    {
        Description = "A built-in board, or a JSON file.",
        HelpName = "NAME",
        DefaultValueFactory = _ => usual,
    };

    public static Option<InjectedFault[]> FaultOption(string usage) => new("--fault")
    {
        Description = $"{usage} Names: {string.Join(", ", InjectedFault.Names)}.",
        HelpName = "NAME[:ARG][@START_S[+SECONDS]]",
        CustomParser = ParseFaults,
    };

    public static Option<double?> SpeedOption() => Positive("--speed", "X", "Simulated seconds per real second.", MostSpeed);

    private static Option<double?> Positive(string name, string helpName, string description, double most) => new(name)
    {
        Description = description,
        HelpName = helpName,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (!(double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value > 0 && value <= most))
            {
                result.AddError($"{name} needs a number above 0 and up to {most:0}, not '{text}'.");
            }

            return value;
        },
    };

    private static InjectedFault[] ParseFaults(ArgumentResult result)
    {
        try
        {
            return [.. result.Tokens.Select(token => InjectedFault.Parse(token.Value))];
        }
        catch (FormatException problem)
        {
            result.AddError(problem.Message);
            return [];
        }
    }

    private Command Build()
    {
        var command = new Command("simulate", "Run a whole simulated board, and print the port on which it answers.")
        {
            _board, _listen, _pty, _model, _replay, _faults, _speed, _seconds, _storage, _seed, _mains, _ideal,
        };
        _mains.AcceptOnlyFromAmong("50", "60");
        _recordings.AddTo(command);
        command.Validators.Add(given =>
        {
            if (given.GetResult(_listen) is null != given.GetResult(_pty) is { Implicit: false })
            {
                given.AddError("Give either --listen 127.0.0.1:PORT or --pty.");
            }
        });
        command.SetAction(async (parsed, cancel) =>
        {
            BoardDescription description = BoardCatalog.Load(parsed.GetRequiredValue(_board));
            bool charged = !parsed.GetValue(_ideal) && description.Setup.Platform == Platform.Esp32;
            if (charged && !MeteredContext.IsCurrent)
            {
                return RunMetered(parsed);
            }

            SimulatedBoard board = Assemble(parsed, description.Setup, charged ? ProcessorCosts.Of(description.Setup) : null);
            IHostPort port = parsed.GetValue(_listen) is int number ? new LoopbackPort(number) : new PseudoTerminal();
            using var server = new BoardServer(
                board, port, parsed.GetValue(_speed) ?? 1, parsed.GetValue(_seconds) ?? double.PositiveInfinity);
            terminal.Print(server.Port);
            terminal.Note($"Simulating {board.Setup.Name}. Try 'emgforce device info --port {server.Port}'. "
                + "Type a fault's name, 'clear' or 'reboot'; Ctrl-C ends it.");
            new Thread(() => TakeOrders(server)) { IsBackground = true }.Start();
            await Task.WhenAny(server.Completion, Task.Delay(Timeout.Infinite, cancel));
            return 0;
        });
        return command;
    }

    // Instructions are counted only in a private copy of the firmware, so the command starts again beside that copy.
    private static int RunMetered(ParseResult parsed)
    {
        using var context = new MeteredContext();
        string[] args = [.. parsed.Tokens.Select(token => token.Value)];
        return (int)context.Invoke(App.Run, args, parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error)!;
    }

    private SimulatedBoard Assemble(ParseResult parsed, BoardSetup setup, ProcessorCosts? costs)
    {
        // Nobody is wired to a simulation, so the commands need not ask about isolation.
        setup.LinkIsolated = true;
        string? modelPath = parsed.GetValue(_model), folder = parsed.GetValue(_storage);
        TrainedModel? model = modelPath is null ? null : Inputs.BoardModel(modelPath);
        int seed = parsed.GetValue(_seed);
        int mainsHz = parsed.GetValue(_mains) ?? setup.FrontEnd.MainsHz;
        var settings = new WearerSettings { Channels = setup.FrontEnd.Channels, MainsHz = mainsHz };
        IPerson person = parsed.GetValue(_replay) is { } path
            ? Replaying.Person(_recordings.Read(parsed, path, terminal), model, setup.FrontEnd.RateHz, terminal.Note)
            : new LiveWearer(seed, settings) { Script = CueScript.Singles(seed) };
        if (folder is not null && (folder.Length == 0 || File.Exists(folder)))
        {
            throw new InputException($"--storage needs a folder, which '{folder}' is not. Name a new or an existing one.");
        }

        var storage = new SimulatedStorage(folder is null ? null : Directory.CreateDirectory(folder).FullName);
        var board = new SimulatedBoard(setup, person, storage, seed, costs);
        try
        {
            Array.ForEach(parsed.GetValue(_faults) ?? [], board.Inject);
            if (model is not null)
            {
                Deployment plan = DofMap.Choose(
                    [.. model.Description.Targets.Select(target => target.Name)], [.. setup.Limb.Dofs.Select(dof => dof.Name)], null);
                board.Install(model.Bytes, plan.LimbDofs);
                plan.Notes.ToList().ForEach(terminal.Note);
            }
        }
        catch (FormatException problem)
        {
            throw new InputException(problem.Message, problem);
        }
        catch (BadDataException problem)
        {
            throw new InputException($"{modelPath} cannot run on {setup.Name}: {problem.Message}. Choose another with --board.", problem);
        }

        return board;
    }

    // The end of standard input is no reason to stop: a script may run this with none.
    private void TakeOrders(BoardServer server)
    {
        if (!Console.IsInputRedirected && !PseudoTerminal.OwnsKeyboard)
        {
            return;
        }

        using var input = new StreamReader(Console.OpenStandardInput());
        while (input.ReadLine()?.Trim() is { } order && !server.Completion.IsCompleted)
        {
            try
            {
                if (order.Length > 0)
                {
                    server.Invoke(order switch
                    {
                        "clear" => board => board.ClearFaults(),
                        "reboot" => board => board.Reboot(),
                        _ => (SimulatedBoard board) => board.Inject(order),
                    });
                    terminal.Note($"Done: {order}");
                }
            }
            catch (FormatException problem)
            {
                terminal.Fail(problem.Message);
            }
        }
    }
}
