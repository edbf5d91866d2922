using System.Buffers;

namespace EmgForce.Recordings;

internal static class CsvText
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Text as one CSV cell that a spreadsheet will not run as a formula. Not for numbers.</summary>
    public static string Cell(string text)
    {
        string inert = LooksLikeFormula(text) ? "'" + text : text;
        return inert.AsSpan().ContainsAny(NeedQuotes) ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }

    /// <summary>Removes the apostrophe that <see cref="Cell"/> puts before a formula.</summary>
    internal static string Unguard(string text) => text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;

    // Looking past apostrophes keeps the guard reversible for text that already has one.
    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart("' ") is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..];
}
