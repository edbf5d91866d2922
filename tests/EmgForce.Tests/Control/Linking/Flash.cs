using EmgForce.Devices.Buses;

namespace EmgForce.Tests.Control.Linking;

/// <summary>Storage whose files a test can reach, and whose writes it can spoil.</summary>
internal sealed class Flash : IStorage
{
    public Dictionary<string, byte[]> Files { get; init; } = [];

    /// <summary>Given a file's name and its new contents, returns what is really stored.</summary>
    public Func<string, byte[], byte[]> Spoil { get; set; } = (_, bytes) => bytes;

    public Flash Copy() => new() { Files = Files.ToDictionary(file => file.Key, file => file.Value?.ToArray()) };

    public byte[] Read(string name) => Files.GetValueOrDefault(name)?.ToArray();

    public bool Write(string name, byte[] bytes, int offset, int count, bool append)
    {
        Files[name] = Spoil(name, [.. append ? Files[name] : [], .. bytes.AsSpan(offset, count)]);
        return true;
    }

    /// <summary>Every state in which a power cut during the action could leave the flash.</summary>
    public List<Flash> CutsDuring(Action action)
    {
        List<Flash> cuts = [];
        var random = new Random(1);
        Spoil = (name, bytes) =>
        {
            byte[] old = Files.GetValueOrDefault(name) ?? [], noise = new byte[bytes.Length];
            random.NextBytes(noise);
            int half = bytes.Length / 2;
            byte[] mixed = [.. bytes[..half], .. old.Skip(half)];
            foreach (byte[] torn in (byte[][])[null, old, [], bytes[..half], [.. bytes.SkipLast(1)], mixed, noise, bytes])
            {
                cuts.Add(Copy());
                cuts[^1].Files[name] = torn;
            }

            return bytes;
        };
        action();
        Spoil = (_, bytes) => bytes;
        return cuts;
    }
}
