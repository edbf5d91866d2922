using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text;

namespace EmgForce.Fuzz.Engine;

/// <summary>The short strings in the code under test. Coverage gives no hint of the keyword that a comparison wants.</summary>
internal static class Literals
{
    private const int Longest = 20;

    public static byte[][] Of(IEnumerable<string> assemblies) =>
        [.. assemblies.SelectMany(Read).Where(text => text.Length is > 0 and <= Longest).Distinct().Select(Encoding.UTF8.GetBytes)];

    private static IEnumerable<string> Read(string assembly)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, assembly + ".dll")));
        MetadataReader metadata = file.GetMetadataReader();
        for (UserStringHandle text = metadata.GetNextHandle(default(UserStringHandle)); !text.IsNil; text = metadata.GetNextHandle(text))
        {
            yield return metadata.GetUserString(text);
        }
    }
}
