using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Win32.SafeHandles;
using Spectre.Console;

namespace EmgForce.Cli;

/// <summary>Results go to standard output; progress, warnings and errors go to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private static readonly JsonSerializerOptions JsonStyle = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    private static readonly JsonSerializerOptions JsonLineStyle = new(JsonStyle) { WriteIndented = false };

    public void Print(string line) => output.WriteLine(Printable(line));

    public void Note(string line) => error.WriteLine(Printable(line));

    public void Fail(string message) => Note("error: " + message);

    public void PrintJson(object value) => output.WriteLine(JsonSerializer.Serialize(value, JsonStyle));

    public static string JsonLine(object value) => JsonSerializer.Serialize(value, JsonLineStyle);

    /// <summary>Prints lines until they end or their reader has gone, which the console's own stream would not notice.</summary>
    public void Follow(IEnumerable<string> lines)
    {
        using FileStream? stream = output == Console.Out && Console.IsOutputRedirected && !OperatingSystem.IsWindows()
            ? new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0)
            : null;
        foreach (string line in lines)
        {
            if (stream is not { CanSeek: false } pipe)
            {
                Print(line);
                continue;
            }

            try
            {
                pipe.Write(Encoding.UTF8.GetBytes(Printable(line) + "\n"));
            }
            catch (IOException)
            {
                return;
            }
        }
    }

    /// <summary>Null unless results go to a terminal that can redraw them.</summary>
    public LiveView? Live() =>
        output == Console.Out && !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb"
            ? new(output) : null;

    /// <summary>Null where nobody is there to answer.</summary>
    public string? Ask(params string[] lines)
    {
        if (error != Console.Error || Console.IsInputRedirected || Console.IsErrorRedirected)
        {
            return null;
        }

        error.Write(string.Join(error.NewLine, lines.Select(Printable)));
        return Console.ReadLine();
    }

    public void PrintTable(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows)
    {
        Table table = new Table().Border(TableBorder.None);
        foreach (string heading in headings)
        {
            table.AddColumn(new TableColumn(new Text(Printable(heading))).PadRight(2));
        }

        foreach (IEnumerable<string> row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }

        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(output), Ansi = AnsiSupport.No });
        console.Profile.Width = 200;
        console.Write(table);
    }

    // A label from a file must not be able to move the cursor or recolour the terminal.
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
