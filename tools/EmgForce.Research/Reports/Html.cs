using System.Net;

namespace EmgForce.Research.Reports;

/// <summary>Markup. Text can join it only by being escaped, so a label from a file stays text.</summary>
internal readonly record struct Html(string Markup)
{
    private const int LongestText = 2000;

    public static implicit operator Html(string text) =>
        new(WebUtility.HtmlEncode(string.Concat(text.Take(LongestText).Select(c => char.IsControl(c) ? ' ' : c))));

    /// <summary>An element, from its name and any fixed attributes.</summary>
    public static Html Tag(string opening, params IEnumerable<Html> content) =>
        new($"<{opening}>{Join(content).Markup}</{opening.Split(' ')[0]}>\n");

    public static Html Join(params IEnumerable<Html> parts) => new(string.Concat(parts.Select(part => part.Markup)));

    public static Html Note(string text) => Tag("p class=\"note\"", text);

    /// <summary>The first cell of each row names it.</summary>
    public static Html Table(IEnumerable<string> headings, IEnumerable<IEnumerable<Html>> rows) => Tag(
        "div class=\"scroll\"",
        Tag(
            "table",
            Tag("thead", Tag("tr", headings.Select(heading => Tag("th scope=\"col\"", heading)))),
            Tag("tbody", rows.Select(row =>
                Tag("tr", row.Select((cell, at) => Tag(at == 0 ? "th scope=\"row\"" : "td", cell)))))));

    public static Html Bar(double? share) => new(string.Create(
        CultureInfo.InvariantCulture,
        $"<span class=\"bar\"><span style=\"width:{(share > 0 ? Math.Min(share.Value, 1) * 100 : 0):F1}%\"></span></span>"));

    public static Html Gauge(double? share, string value) => Join(Bar(share), Tag("span class=\"value\"", value));

    public static string Fixed(double? value, int decimals) => value switch
    {
        null or double.NaN => "–",
        >= 1e6 or <= -1e6 => value.Value.ToString("0.00e0", CultureInfo.InvariantCulture),
        _ => (Math.Round(value.Value, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture),
    };

    /// <summary>To three significant digits, for values whose unit may be anything.</summary>
    public static string Number(double value) => Math.Abs(value) switch
    {
        0 => "0",
        < 1e-4 => value.ToString("0.00e0", CultureInfo.InvariantCulture),
        double size => Fixed(value, (int)Math.Clamp(2 - Math.Floor(Math.Log10(size)), 0, 6)),
    };

    public static string WithUnit(string name, string unit) => unit.Length > 0 ? $"{name} ({unit})" : name;
}
