using System.CommandLine;
using EmgForce.Client;

namespace EmgForce.Cli.Commands.Device;

/// <summary>A command that takes a port, and does not use an unisolated one without the user's word.</summary>
internal sealed class BoardCommand : Command
{
    private readonly IsolationQuestion _isolation;
    private readonly Option<string> _port = new("--port")
    {
        Description = "A serial device, or tcp://127.0.0.1:PORT.",
        Required = true,
    };
    private readonly Option<int?> _baud = Positive("--baud", "The link's rate, if the usual ones should not be tried.");

    public BoardCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        _isolation = new IsolationQuestion(terminal);
        Add(_port);
        Add(_baud);
        Add(_isolation.Option);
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

    /// <summary>No question delays this.</summary>
    public void StopAtOnce(ParseResult parsed) => BoardClient.StopAt(parsed.GetRequiredValue(_port), parsed.GetValue(_baud));

    public BoardClient Connect(ParseResult parsed)
    {
        BoardClient client = BoardClient.Open(parsed.GetRequiredValue(_port), parsed.GetValue(_baud));
        try
        {
            _isolation.Ask(parsed, client);
            return client;
        }
        catch
        {
            client.Dispose();
            throw;
        }
    }
}
