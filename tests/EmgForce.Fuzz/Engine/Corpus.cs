using System.Security.Cryptography;
using EmgForce.Fuzz.Targets;

namespace EmgForce.Fuzz.Engine;

/// <summary>A target's inputs and findings. They outlast a run, so the next one carries on from there.</summary>
internal sealed class Corpus(Target target)
{
    private readonly string _inputs = Folder(target, "inputs");
    private readonly string _findings = Folder(target, "findings");

    /// <summary>The input being tried, which is still there if it ends the process.</summary>
    public string Current { get; } = Path.Combine(Folder(target, ""), "current");

    public void SeedIfEmpty()
    {
        if (Directory.GetFiles(_inputs).Length == 0)
        {
            target.Seeds().ToList().ForEach(Add);
        }
    }

    /// <summary>The shortest first. Earlier findings are among them, so a run shows which are mended.</summary>
    public IEnumerable<byte[]> Read() => Directory.GetFiles(_inputs).Concat(Directory.GetFiles(_findings)).Order(StringComparer.Ordinal)
        .Select(File.ReadAllBytes).OrderBy(input => input.Length);

    public void Add(byte[] input) => Save(_inputs, input);

    public void Report(byte[] input, string failure) => Console.Error.WriteLine($"{Save(_findings, input)}: {failure}");

    private static string Folder(Target target, string part) =>
        Directory.CreateDirectory(Path.Combine("artifacts", "fuzz", target.Name, part)).FullName;

    private static string Save(string folder, byte[] input)
    {
        string path = Path.Combine(folder, Convert.ToHexStringLower(SHA256.HashData(input))[..12]);
        File.WriteAllBytes(path, input);
        return path;
    }
}
