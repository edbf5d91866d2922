using System.CommandLine;
using EmgForce.Bench;
using EmgForce.Bench.Client;
using EmgForce.Recordings;

namespace EmgForce.Cli.Commands.Device;

/// <summary>A command that takes a port, and does not use an unisolated one without the user's word.</summary>
internal sealed class BoardCommand : Command
{
    private const string ConfirmFlag = "--confirm-isolated";

    private readonly Terminal _terminal;
    private readonly Option<string> _port = new("--port")
    {
        Description = "A serial device, or tcp://127.0.0.1:PORT.",
        Required = true,
    };
    private readonly Option<int?> _baud = Positive("--baud", "The link's rate, if the usual ones should not be tried.");
    private readonly Option<bool> _confirmed = new(ConfirmFlag)
    {
        Description = "State, for this command, that the computer is on battery power or behind a medical isolator.",
    };

    public BoardCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        _terminal = terminal;
        Add(_port);
        Add(_baud);
        Add(_confirmed);
    }

    public static Option<int?> Positive(string name, string description) => new(name)
    {
        Description = description,
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, out int value) || value < 1)
            {
                result.AddError($"{name} takes a whole number above 0, not '{result.Tokens[0].Value}'.");
            }

            return value;
        },
    };

    /// <summary>The items of an option that takes lists with commas, and may be repeated.</summary>
    public static string[] Items(ParseResult parsed, Option<string[]> option) =>
        [.. (parsed.GetValue(option) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];

    public BoardClient ConnectWithoutAsking(ParseResult parsed) =>
        BoardClient.Open(parsed.GetRequiredValue(_port), parsed.GetValue(_baud));

    public BoardClient Connect(ParseResult parsed)
    {
        BoardClient client = ConnectWithoutAsking(parsed);
        try
        {
            if (!parsed.GetValue(_confirmed) && client.Info() is { LinkIsolated: false } info)
            {
                ConfirmIsolation(info.Name);
            }

            return client;
        }
        catch
        {
            client.Dispose();
            throw;
        }
    }

    private void ConfirmIsolation(string board)
    {
        var isolation = Isolation.OfThisUser();
        if (isolation.IsConfirmed(board))
        {
            return;
        }

        string? answer = _terminal.Ask(
            Isolation.Warning(board),
            "Whenever it is worn, will this computer run on its battery with nothing else",
            "plugged in, or be behind a medical isolator? [yes/no] ");
        if (answer?.Trim().ToLowerInvariant() is not ("yes" or "y"))
        {
            throw new InputException($"{Isolation.Warning(board)} Use battery power or a medical isolator, and say so "
                + $"on a terminal or with {ConfirmFlag}.");
        }

        isolation.Confirm(board);
    }
}
