using System.Globalization;
using System.Text.Json;

namespace EmgForce.Boards.Reading;

/// <summary>
/// One JSON object of a description. A bad value is noted and replaced by a stand-in, so that reading goes on, and any key
/// that nobody asked for is refused. A serializer would stop at the first problem, and word it in C# types.
/// </summary>
internal sealed class Section
{
    private const int Version = 1;

    /// <summary>What a byte of another encoding is read as. In a comment it does no harm.</summary>
    private const char Undecodable = '\uFFFD';
    private readonly Dictionary<string, JsonElement> _values = [];
    private readonly List<string> _known = [];
    private readonly string _path;
    private readonly Findings _findings;

    private Section(JsonElement element, string path, Findings findings)
    {
        _path = path;
        _findings = findings;
        foreach (JsonProperty property in element.EnumerateObject())
        {
            findings.RefuseIf(!_values.TryAdd(property.Name, property.Value), $"{Key(property.Name)} is given twice. Keep one.");
        }
    }

    public static Section Root(string json, Findings findings)
    {
        JsonElement root = ParseJson(json, findings.Source);
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("version", out JsonElement version))
        {
            throw new InputException($"{findings.Source} is not a board description, which opens with {{ \"version\": {Version}. "
                + "Start from 'emgforce boards devkit-servo --source'.");
        }

        if (Whole(version) > Version)
        {
            throw new InputException(
                $"{findings.Source} has version {Whole(version)}, newer than the {Version} that this release reads. "
                + "Update emgforce.");
        }

        var section = new Section(root, "", findings);
        section.Number("version", Version, Version);
        return section;
    }

    public bool Has(string key) => _values.TryGetValue(key, out JsonElement value) && value.ValueKind != JsonValueKind.Null;

    public int Number(string key, int min, int max, int? otherwise = null) =>
        Find(key, required: otherwise is null) is { } value ? Number(value, Key(key), min, max) : otherwise ?? min;

    public int[] Numbers(string key, int min, int max, int fewest, int most) =>
        [.. Items(key, fewest, most).Select((item, index) => Number(item, $"{Key(key)}[{index}]", min, max))];

    public bool Flag(string key, bool required = false)
    {
        JsonElement? value = Find(key, required);
        Expect(value?.ValueKind is null or JsonValueKind.True or JsonValueKind.False, Key(key), value, "true or false");
        return value?.ValueKind == JsonValueKind.True;
    }

    public string Text(string key, Func<string, bool> isValid, string expected, bool required = true)
    {
        JsonElement? value = Find(key, required);
        string? text = value?.ValueKind == JsonValueKind.String ? value.Value.GetString() : null;
        _findings.RefuseIf(text?.Contains(Undecodable) == true, $"{Key(key)} is not in UTF-8. Save the file as UTF-8.");
        return Expect(value is null || (text is not null && isValid(text)), Key(key), value, expected) ? text ?? "" : "";
    }

    /// <summary>Where other keys depend on the choice, ask for them only if it was <paramref name="found"/>.</summary>
    public T Choice<T>(string key, IReadOnlyList<T> options, Func<T, string> name, out bool found)
    {
        IEnumerable<T> Named(string given) =>
            options.Where(option => name(option).Equals(given.Trim(), StringComparison.OrdinalIgnoreCase));

        string text = Text(key, given => Named(given).Any(), "one of " + string.Join(", ", options.Select(name)));
        found = text != "";
        return Named(text).FirstOrDefault(options[0]);
    }

    public T Choice<T>(string key, params T[] options) where T : struct, Enum => Choice(key, options, Words.Of, out _);

    /// <summary>Null if it is absent or no object.</summary>
    public T? Child<T>(string key, Func<Section, T> read, bool required = true) where T : class =>
        Find(key, required) is { } value ? Open(value, Key(key), read) : null;

    public T[] Children<T>(string key, int fewest, int most, Func<Section, T> read) where T : class =>
        [.. Items(key, fewest, most).Select((item, index) => Open(item, $"{Key(key)}[{index}]", read)).OfType<T>()];

    /// <summary>Accepts the remaining keys unread.</summary>
    public void SkipRest() => _known.AddRange(_values.Keys);

    public void RefuseUnknownKeys()
    {
        foreach (string key in _values.Keys.Except(_known))
        {
            _findings.Refuse($"{Key(key)} is not a known key. The keys here are {string.Join(", ", _known.Distinct())}.");
        }
    }

    private static JsonElement ParseJson(string json, string source)
    {
        try
        {
            JsonElement root =
                JsonElement.Parse(json, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });

            // An escaped half of a surrogate pair passes the parser, and throws only when its text is read.
            JsonSerializer.Serialize(root);
            return root;
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException or ArgumentException)
        {
            string place = problem is JsonException { LineNumber: { } line } ? $" at line {line + 1}" : "";
            string cure = json.Contains(Undecodable) ? "Save it as UTF-8." : "Look for a missing comma, quote or bracket.";
            throw new InputException($"{source} is not valid JSON{place}. {cure}", problem);
        }
    }

    // I2C addresses are known in hexadecimal, which JSON has no numbers for.
    private static int? Whole(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number when value.TryGetDouble(out double real) && double.IsInteger(real) && Math.Abs(real) <= int.MaxValue
            => (int)real,
        JsonValueKind.String when value.GetString() is ['0', 'x', .. string digits]
            && byte.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out byte address) => address,
        _ => null,
    };

    private static string Clipped(string text) => text.Length > 40 ? text[..40] + "..." : text;

    private int Number(JsonElement value, string path, int min, int max)
    {
        int? number = Whole(value);
        return Expect(number >= min && number <= max, path, value, min == max ? $"{min}" : $"a whole number from {min} to {max}")
            ? number!.Value
            : min;
    }

    private JsonElement[] Items(string key, int fewest, int most)
    {
        JsonElement? value = Find(key, required: fewest > 0);
        JsonElement[]? items = value?.ValueKind == JsonValueKind.Array ? [.. value.Value.EnumerateArray()] : null;
        bool fits = value is null || (items?.Length >= fewest && items.Length <= most);
        return Expect(fits, Key(key), value, $"a list in [ ] of {fewest} to {most} entries") ? items ?? [] : [];
    }

    private T? Open<T>(JsonElement value, string path, Func<Section, T> read) where T : class
    {
        if (!Expect(value.ValueKind == JsonValueKind.Object, path, value, "an object in { }"))
        {
            return null;
        }

        var section = new Section(value, path + ".", _findings);
        T result = read(section);
        section.RefuseUnknownKeys();
        return result;
    }

    private JsonElement? Find(string key, bool required)
    {
        _known.Add(key);
        if (required && !Has(key))
        {
            _findings.Unreadable($"{Key(key)} is missing. Add it.");
        }

        return Has(key) ? _values[key] : null;
    }

    private bool Expect(bool good, string path, JsonElement? value, string expected)
    {
        if (!good)
        {
            _findings.Unreadable($"{path} is {Clipped(JsonSerializer.Serialize(value))}. Make it {expected}.");
        }

        return good;
    }

    private string Key(string key) => _path + Clipped(key);
}
