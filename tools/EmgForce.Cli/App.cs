using System.CommandLine;
using System.CommandLine.Parsing;
using EmgForce.Cli.Commands;
using EmgForce.Cli.Commands.Device;
using EmgForce.Recordings;

namespace EmgForce.Cli;

/// <summary>Dispatches a command line, and turns failures into a message and an exit status.</summary>
internal static class App
{
    public const int Failure = 1;
    private const int WrongUsage = 2;

    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        var terminal = new Terminal(output, error);
        var root = new RootCommand("Train, test and deploy a proportional EMG prosthesis controller.")
        {
            DemoCommand.Create(terminal),
            InspectCommand.Create(terminal),
            ConvertCommand.Create(terminal),
            TrainCommand.Create(terminal),
            DeviceCommand.Create(terminal),
            EvaluateCommand.Create(terminal),
            CompareCommand.Create(terminal),
            SelectCommand.Create(terminal),
            SweepCommand.Create(terminal),
            RunCommand.Create(terminal),
            AdaptCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            UiCommand.Create(terminal),
            FlashCommand.Create(terminal),
            BoardsCommand.Create(terminal),
            HostCommand.Create(terminal),
        };

        // A file name may start with @, so that is no response file.
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            string command =
                string.Concat(parsed.Tokens.Where(token => token.Type == TokenType.Command).Select(token => token.Value + " "));
            terminal.Fail($"{parsed.Errors[0].Message} See 'emgforce {command}--help'.");
            return WrongUsage;
        }

        try
        {
            return parsed.Invoke(new() { Output = output, Error = error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception problem) when (problem is InputException or IOException or UnauthorizedAccessException)
        {
            terminal.Fail(problem.Message);
            foreach (string detail in (problem as InputException)?.Details ?? [])
            {
                terminal.Note("  " + detail);
            }

            return Failure;
        }
    }
}
