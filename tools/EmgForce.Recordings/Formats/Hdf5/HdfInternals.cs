using System.Collections;
using System.Reflection;
using PureHDF;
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

    /// <summary>Whether listing it would.</summary>
    public static bool LeadsOutside(IH5Group group) => ((IEnumerable)Get(Get(group, "Header")!, "HeaderMessages")!).Cast<object>()
        .Select(message => Get(message, "Data")!).SelectMany(message => Links(group, message))
        .Any(link => Get(link, "LinkInfo")!.GetType().Name == "ExternalLinkInfo");

    private static IEnumerable<object> Links(IH5Group group, object message) => message.GetType().Name switch
    {
        "LinkMessage" => [message],
        "LinkInfoMessage" when (ulong)Get(message, "BTree2NameIndexAddress")! is not (ulong.MaxValue or uint.MaxValue) =>
            ((IEnumerable)typeof(NativeGroup).GetMethod("EnumerateLinkMessagesFromLinkInfoMessage", Any)!.Invoke(group, [message])!)
                .Cast<object>(),
        _ => [],
    };

    private static object? Get(object owner, string property) => owner.GetType().GetProperty(property, Any)!.GetValue(owner);
}
