using System.Text.Json;
using System.Text.Json.Serialization;
using EmgForce.Recordings;

namespace EmgForce.Bench.Page;

/// <summary>The JSON of the routes and of the wearers' files.</summary>
internal static class PageJson
{
    public const int Version = 1;

    public static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    private static readonly JsonSerializerOptions Indented = new(Options) { WriteIndented = true };

    public static string Write(object value) => JsonSerializer.Serialize(value, Options);

    public static void Save<T>(string path, T content) =>
        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, new Versioned<T>(Version, content), Indented));

    /// <summary>Null if there is no such file.</summary>
    public static T? Load<T>(string path)
        where T : class
    {
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            return JsonSerializer.Deserialize<Versioned<JsonElement>>(File.ReadAllBytes(path), Options)
                is { Version: Version } file
                ? file.Content.Deserialize<T>(Options)
                : throw new InputException($"{path} is from another release. Update emgforce, or move the file away.");
        }
        catch (JsonException problem)
        {
            throw new InputException(
                $"{path} is damaged. Move it away; the recordings and models beside it stay usable.", problem);
        }
    }

    private sealed record Versioned<T>(int Version, T Content);
}
