using System.Collections;
using System.Reflection;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace EmgForce.Recordings.Formats.Hdf5;

/// <summary>What PureHDF 2.2 knows and does not publish. The tests cover each use, so an upgrade that renames one fails them.</summary>
internal static class HdfInternals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>What a reference to it holds. PureHDF's own look-up searches the whole file for each reference.</summary>
    public static ulong Address(IH5Object item) => (ulong)Get(Get(item, "Reference")!, "Value")!;

    /// <summary>Whether reading it would open another file, which might be a device or a pipe.</summary>
    public static bool LeadsOutside(IH5Dataset dataset) =>
        dataset.Layout.Class == H5DataLayoutClass.VirtualStorage || Get(dataset, "InternalExternalFileList") is not null;

    /// <summary>Listing a group follows its links by name: into other files, or round a circle until the stack overflows.</summary>
    public static bool HasLinksByName(IH5Group group) => Items(Get(Get(group, "Header")!, "HeaderMessages"))
        .Select(message => Get(message, "Data")).Append(typeof(NativeGroup).GetField("_scratchPad", Any)!.GetValue(group))
        .OfType<object>().SelectMany(list => Targets(group, list))
        .Any(target => target?.GetType().Name is "SoftLinkInfo" or "ExternalLinkInfo" or "SymbolicLinkScratchPad");

    public static (int Address, int Length) FieldBytes(NativeFile file)
    {
        object superblock = Get(typeof(NativeObject).GetProperty("Context", Any)!.GetValue(file)!, "Superblock")!;
        return ((byte)Get(superblock, "OffsetsSize")!, (byte)Get(superblock, "LengthsSize")!);
    }

    /// <summary>As against a sequence of numbers, whose stated length would be allocated unseen.</summary>
    public static bool IsVariableString(IH5Attribute attribute) => attribute.Type.Class == H5DataTypeClass.VariableLength
        && $"{Get(Get(Get(Get(attribute, "Message")!, "Datatype")!, "BitField")!, "Type")}" == "String";

    /// <summary>The size that the index gives for the chunk that a reader is about to fetch, or 0 without an index.</summary>
    public static long StoredBytes(Delegate chunkReader, ulong chunkIndex)
    {
        object closure = chunkReader.Target!;
        FieldInfo owner = closure.GetType().GetField("<>4__this")!;
        object chunks = owner.GetValue(closure)!;
        return (bool)owner.FieldType.GetField("_readingChunkIndexAddressIsUndefined", Any)!.GetValue(chunks)! ? 0
            : checked((long)(ulong)Get(owner.FieldType.GetMethod("GetReadChunkInfo", Any)!.Invoke(chunks, [chunkIndex])!, "Size")!);
    }

    public static void Unregister(ushort filter) =>
        ((IDictionary)typeof(H5Filter).GetProperty("Registrations", BindingFlags.Static | BindingFlags.NonPublic)!.GetValue(null)!)
            .Remove(filter);

    private static IEnumerable<object?> Targets(IH5Group group, object list) => list.GetType().Name switch
    {
        "LinkMessage" => [Get(list, "LinkInfo")],
        "LinkInfoMessage" when (ulong)Get(list, "BTree2NameIndexAddress")! is not (ulong.MaxValue or uint.MaxValue) =>
            Items(GroupMethod("EnumerateLinkMessagesFromLinkInfoMessage").Invoke(group, [list])).Select(link => Get(link, "LinkInfo")),
        "SymbolTableMessage" or "ObjectHeaderScratchPad" =>
            SymbolNodes(group, list).SelectMany(node => Items(Get(node, "GroupEntries"))).Select(entry => Get(entry, "ScratchPad")),
        _ => [],
    };

    private static IEnumerable<object> SymbolNodes(IH5Group group, object table)
    {
        MethodInfo getTree = table.GetType().GetMethod("GetBTree1", Any)!;
        Delegate decodeKey = GroupMethod("DecodeGroupKey").CreateDelegate(getTree.GetParameters()[0].ParameterType, group);
        return Items(GroupMethod("EnumerateSymbolTableNodes").Invoke(group, [getTree.Invoke(table, [decodeKey])]));
    }

    private static MethodInfo GroupMethod(string name) => typeof(NativeGroup).GetMethod(name, Any)!;

    private static IEnumerable<object> Items(object? list) => ((IEnumerable)list!).Cast<object>();

    private static object? Get(object owner, string property) => owner.GetType().GetProperty(property, Any)!.GetValue(owner);
}
