using System.Reflection;
using EmgForce.Boards.Checks;
using EmgForce.Boards.Reading;

namespace EmgForce.Boards;

/// <summary>Finds a board among the built-in ones or in a file, and returns it only if it passes every check.</summary>
internal static class BoardCatalog
{
    private const int MaxFileBytes = 64 * 1024;
    private static readonly Assembly BuiltIn = typeof(BoardCatalog).Assembly;

    public static IReadOnlyList<string> Names { get; } = [.. BuiltIn.GetManifestResourceNames().Order(StringComparer.Ordinal)];

    /// <summary>Each call gives a new copy. A built-in name wins over a file, which <c>./NAME</c> reaches.</summary>
    public static BoardDescription Load(string nameOrPath) => Parse(Text(nameOrPath), nameOrPath);

    /// <summary>The description as it was written, unchecked.</summary>
    public static string Text(string nameOrPath)
    {
        string? name = Names.FirstOrDefault(known => known.Equals(nameOrPath, StringComparison.OrdinalIgnoreCase));
        if (name is null && !Path.Exists(nameOrPath) && nameOrPath.IndexOfAny(['.', '/', '\\']) < 0)
        {
            throw new InputException(
                $"There is no board '{nameOrPath}'. Name a JSON file, or one of {string.Join(", ", Names)}.");
        }

        using Stream stream = name is null ? InputFile.Open(nameOrPath) : BuiltIn.GetManifestResourceStream(name)!;
        if (stream.Length > MaxFileBytes)
        {
            throw new InputException(
                $"{nameOrPath} is over {MaxFileBytes / 1024} kB, so it is no board description. Check the name.");
        }

        return new StreamReader(stream).ReadToEnd();
    }

    /// <param name="json">The description.</param>
    /// <param name="source">What to call it in messages.</param>
    public static BoardDescription Parse(string json, string source)
    {
        var findings = new Findings(source);
        BoardDescription board = BoardReader.Read(Section.Root(json, findings));

        // Checks on values that could not be read would only report their stand-ins.
        if (findings.AllRead)
        {
            PinChecks.Run(board, findings);
            BusChecks.Run(board, findings);
            CapacityChecks.Run(board.Setup, findings);
            PairChecks.Run(board.Setup, findings);
            LimbChecks.Run(board, findings);
        }

        // These runtimes are built with no clock set, and ESP-IDF's default is the slower one.
        if (board.NanoffTarget is "ESP32_REV3" or "ESP32_PSRAM_REV0")
        {
            findings.Warnings.Add(
                $"The runtime {board.NanoffTarget} runs the processor at 160 MHz, not 240, so a model may not keep up. Set nanoff_target "
                + (board.NanoffTarget == "ESP32_REV3"
                    ? "to ESP32_REV0, which suits every revision of the chip."
                    : "to ESP32_PSRAM_REV3, if the chip is of revision 3."));
        }

        findings.ThrowIfAny();
        return board with { Warnings = findings.Warnings };
    }
}
