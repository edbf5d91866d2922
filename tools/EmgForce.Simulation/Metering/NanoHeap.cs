using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;

namespace EmgForce.Simulation.Metering;

/// <summary>Sizes objects as a 32-bit nanoCLR lays them out, in blocks of 12 bytes.</summary>
internal static class NanoHeap
{
    /// <summary>An estimate of what the runtime holds besides our objects: its tables, the class libraries and the stack.</summary>
    public const int RuntimeBytes = 31 * 1024;

    private const int BlockBytes = 12;

    /// <summary>A block, the length and the element type.</summary>
    private const int ArrayHeaderBytes = BlockBytes + 8;

    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>
    /// All that the root and the assemblies' static fields keep alive. Classes from elsewhere, such as the simulated
    /// hardware, are left out.
    /// </summary>
    public static int BytesOf(object root, IReadOnlyCollection<Assembly> assemblies)
    {
        FieldInfo[] statics = [.. assemblies.SelectMany(assembly => assembly.GetTypes())
            .Where(type => type.Namespace != null)
            .SelectMany(type => type.GetFields(Declared | BindingFlags.Static)).Where(field => !field.IsLiteral)];
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var waiting = new Stack<object?>(statics.Select(field => field.GetValue(null)).Append(root));
        int bytes = statics.Length * BlockBytes;
        while (waiting.TryPop(out object? next))
        {
            if (next is null or Enum || !seen.Add(next))
            {
                continue;
            }

            if (next is string text)
            {
                bytes += Rounded(BlockBytes + Encoding.UTF8.GetByteCount(text) + 1);
            }
            else if (next is object?[] references)
            {
                bytes += Rounded(ArrayHeaderBytes + (references.Length * BlockBytes));
                Array.ForEach(references, waiting.Push);
            }
            else if (next is Array values)
            {
                int elementBytes = RuntimeHelpers.SizeOf(next.GetType().GetElementType()!.TypeHandle);
                bytes += Rounded(ArrayHeaderBytes + (values.Length * elementBytes));
            }
            else if (assemblies.Contains(next.GetType().Assembly))
            {
                // The header is a block, and so is every field, even a bool.
                object?[] fields = [.. FieldsOf(next.GetType()).Select(field => field.GetValue(next))];
                bytes += (1 + fields.Length) * BlockBytes;
                Array.ForEach(fields, waiting.Push);
            }
        }

        return bytes;
    }

    private static int Rounded(int bytes) => (bytes + BlockBytes - 1) / BlockBytes * BlockBytes;

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type == null ? [] : type.GetFields(Declared | BindingFlags.Instance).Concat(FieldsOf(type.BaseType));
}
