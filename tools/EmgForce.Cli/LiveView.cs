using System.Diagnostics;

namespace EmgForce.Cli;

/// <summary>Lines that are redrawn in place on a terminal.</summary>
internal sealed class LiveView(TextWriter output)
{
    private static readonly TimeSpan RedrawEvery = TimeSpan.FromMilliseconds(40);

    private long _drawnAt;
    private int _height;

    public void Show(IEnumerable<string> lines)
    {
        if (Stopwatch.GetElapsedTime(_drawnAt) < RedrawEvery)
        {
            return;
        }

        // A line that wraps or scrolls away could not be overwritten.
        int width = Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79;
        int height = Console.WindowHeight > 1 ? Console.WindowHeight - 1 : 23;
        string[] rows = [.. lines.SelectMany(line => Terminal.Printable(line).Chunk(width).DefaultIfEmpty([]))
            .Take(height).Select(row => new string(row) + "\e[K\n")];
        output.Write((_height > 0 ? $"\e[{_height}F" : "") + string.Concat(rows) + "\e[J");
        (_drawnAt, _height) = (Stopwatch.GetTimestamp(), rows.Length);
    }
}
