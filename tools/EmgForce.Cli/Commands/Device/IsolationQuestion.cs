using System.CommandLine;
using EmgForce.Client;
using EmgForce.Recordings;

namespace EmgForce.Cli.Commands.Device;

/// <summary>Gets the user's word before an unisolated link is used.</summary>
internal sealed class IsolationQuestion(Terminal terminal)
{
    private const string ConfirmFlag = "--confirm-isolated";

    public Option<bool> Option { get; } = new(ConfirmFlag)
    {
        Description = "State, for this command, that the computer is on battery power or behind a medical isolator.",
    };

    public void Ask(ParseResult parsed, BoardClient client)
    {
        if (!parsed.GetValue(Option) && client.Info() is { LinkIsolated: false } info)
        {
            Confirm(info.Name);
        }
    }

    private void Confirm(string board)
    {
        var isolation = Isolation.OfThisUser();
        if (isolation.IsConfirmed(board))
        {
            return;
        }

        string? answer = terminal.Ask(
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
