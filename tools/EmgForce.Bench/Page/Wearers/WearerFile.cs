using System.Text.Json;
using EmgForce.Recordings;

namespace EmgForce.Bench.Page.Wearers;

/// <summary>A JSON file in a wearer's folder: <c>{"version": 1, "content": …}</c>.</summary>
internal static class WearerFile
{
    private const int Version = 1;

    private static readonly JsonSerializerOptions Options = new(PageJson.Options) { WriteIndented = true };

    public static void Save<T>(string path, T content) =>
        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, new Versioned<T>(Version, content), Options));

    /// <summary>Null if there is no such file.</summary>
    /// <param name="check">Throws an <see cref="InputException"/> for content that parses but makes no sense.</param>
    public static T? Load<T>(string path, Action<T> check)
        where T : class
    {
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            byte[] bytes = File.ReadAllBytes(path);
            if (Parse<Heading>(bytes).Version == Version)
            {
                T content = Parse<Versioned<T?>>(bytes).Content ?? throw new JsonException();
                check(content);
                return content;
            }
        }
        catch (Exception problem) when (problem is JsonException or InputException)
        {
            throw new InputException($"{path} is damaged. Move it away; the recordings and models beside it stay usable.", problem);
        }

        throw new InputException($"{path} is from another release. Update emgforce, or move the file away.");
    }

    private static T Parse<T>(byte[] bytes) => JsonSerializer.Deserialize<T>(bytes, Options) ?? throw new JsonException();

    private sealed record Heading(int Version);

    private sealed record Versioned<T>(int Version, T Content);
}
