using System.CommandLine;
using EmgForce.Cli.Commands;
using EmgForce.Recordings;

namespace EmgForce.Cli;

/// <summary>Dispatches a command line, and turns failures into a message and an exit status.</summary>
internal static class App
{
    private const int Failure = 1;
    private const int WrongUsage = 2;

    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        var terminal = new Terminal(output, error);
        var root = new RootCommand("Train, test and deploy a proportional EMG prosthesis controller.")
        {
            DemoCommand.Create(terminal),
            InspectCommand.Create(terminal),
            TrainCommand.Create(terminal),
            EvaluateCommand.Create(terminal),
            RunCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            BoardsCommand.Create(terminal),
        };

        // A file name may start with @, so that is no response file.
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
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
