using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Net;

namespace EmgForce.Cli;

/// <summary><c>--listen</c>: a port on the loopback address.</summary>
internal static class ListenOption
{
    public static Option<int?> Create() => new("--listen")
    {
        Description = "Serve TCP on this computer only. Port 0 picks a free one.",
        HelpName = "127.0.0.1:PORT",
        CustomParser = Parse,
    };

    private static int? Parse(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        if (text.Replace("tcp://", "", StringComparison.Ordinal).Split(':') is ["127.0.0.1" or "localhost", string digits]
            && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int port) && port <= IPEndPoint.MaxPort)
        {
            return port;
        }

        result.AddError($"--listen needs 127.0.0.1:PORT, not '{text}': the link has no password, so it stays on this computer.");
        return null;
    }
}
