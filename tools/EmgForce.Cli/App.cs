using System.CommandLine.Help;
using EmgForce.Cli.Commands;
using EmgForce.Cli.Commands.Device;

namespace EmgForce.Cli;

/// <summary>Dispatches a command line, and turns failures into a message and an exit status.</summary>
internal static class App
{
    public const int Failure = 1;
    private const int WrongUsage = 2;

    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        var terminal = new Terminal(output, error);
        ParseResult parsed = Parse(args, terminal);
        if (Mistake(parsed) is { } mistake)
        {
            terminal.Fail($"{mistake} See '{Examples.NameOf(parsed.CommandResult)} --help'.");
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

    public static ParseResult Parse(string[] args, Terminal terminal)
    {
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
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new Examples((HelpAction)help.Action!);

        // A file name may start with @, so that is no response file.
        return root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }

    /// <summary>What is wrong with a command line, or null.</summary>
    public static string? Mistake(ParseResult parsed)
    {
        // The parser takes an unknown option for a file's name. After "--", it is one.
        IEnumerable<Token> files = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens);
        Token? stray = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash).Intersect(files)
            .FirstOrDefault(token => token.Value is ['-', _, ..]);
        string? unknown = stray?.Value ?? parsed.UnmatchedTokens.FirstOrDefault(word => word is ['-', '-', _, ..]);
        return unknown is not null && parsed.Action is not Examples ? $"There is no option '{unknown}'."
            : parsed.Errors is [var first, ..] ? first.Message
            : null;
    }
}
