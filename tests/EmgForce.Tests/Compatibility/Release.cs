using System.Text.Json;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Compatibility;

/// <summary>A copy of what one release wrote, from a synthetic wearer on a simulated board. The originals never change.</summary>
internal sealed class Release : IDisposable
{
    private static readonly string Root = Path.Combine(Needs.RepositoryRoot, "tests", "releases");

    private readonly Scratch _copy = new();

    public Release(string version)
    {
        string folder = Path.Combine(Root, version);
        foreach (string file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            string copy = _copy[Path.GetRelativePath(folder, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
    }

    public static IEnumerable<string> Versions => Directory.GetDirectories(Root).Select(Path.GetFileName);

    public string this[string name] => _copy[name];

    public static string Original(string version, string name) => Path.Combine(Root, version, name);

    /// <summary>
    /// Every field of the old value must be there with the same value, or with <paramref name="kindsOnly"/> the same kind.
    /// </summary>
    public static void AssertKept(JsonElement old, JsonElement now, bool kindsOnly, string at)
    {
        static JsonValueKind Kind(JsonElement value) => value.ValueKind == JsonValueKind.False ? JsonValueKind.True : value.ValueKind;
        if (kindsOnly && (old.ValueKind == JsonValueKind.Null || now.ValueKind == JsonValueKind.Null))
        {
            return;
        }

        Assert.AreEqual(Kind(old), Kind(now), at);
        if (old.ValueKind == JsonValueKind.Object)
        {
            foreach (JsonProperty field in old.EnumerateObject())
            {
                Assert.IsTrue(now.TryGetProperty(field.Name, out JsonElement value), $"{at}.{field.Name} is gone.");
                AssertKept(field.Value, value, kindsOnly, $"{at}.{field.Name}");
            }
        }
        else if (old.ValueKind == JsonValueKind.Array)
        {
            Assert.IsTrue(kindsOnly || now.GetArrayLength() >= old.GetArrayLength(), $"{at} has lost items.");
            foreach ((JsonElement before, JsonElement after) in old.EnumerateArray().Zip(now.EnumerateArray()))
            {
                AssertKept(before, after, kindsOnly, $"{at}[]");
            }
        }
        else
        {
            Assert.IsTrue(kindsOnly || JsonElement.DeepEquals(old, now), $"{at} was {old}, and is {now}.");
        }
    }

    public void Dispose() => _copy.Dispose();
}
