using System.Runtime.InteropServices;
using EmgForce.Recordings.Formats.Matlab;
using PureHDF;
using PureHDF.VOL.Native;

namespace EmgForce.Recordings.Formats.Hdf5;

/// <summary>The variables of a version 7.3 MAT-file, or the groups, datasets and attributes of any other HDF5 file.</summary>
internal sealed class HdfTree(HdfFile file)
{
    private const string ClassAttribute = "MATLAB_class";

    private static readonly string[] NumberClasses =
        ["", "double", "single", "logical", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"];

    private readonly Dictionary<ulong, IH5Object> _referable = [];
    private readonly Dictionary<ulong, MatValue?> _seen = [];

    public static MatStruct Read(HdfFile file) => new HdfTree(file).ReadRoot();

    private MatStruct ReadRoot()
    {
        List<IH5Object> children = file.Children(file.Root);
        if (children.Find(child => child.Name == "#refs#") is IH5Group cells)
        {
            file.Children(cells).ForEach(item => _referable[HdfInternals.Address(item)] = item);
        }

        return ReadFields(file.Root, children.FindAll(child => !child.Name.StartsWith('#')), depth: 0);
    }

    /// <summary>An attribute counts as a field, so that a rate is found there too.</summary>
    private MatStruct ReadFields(IH5Group group, List<IH5Object> children, int depth)
    {
        List<(string Name, MatValue Value)> fields = [.. Attributes(group, "")];
        foreach (IH5Object child in children)
        {
            fields.Add((MatText.Tidy(child.Name), ReadValue(child, depth)));
            fields.AddRange(child is IH5Dataset ? Attributes(child, child.Name + "_") : []);
        }

        file.Budget.TakeParts(fields.Count - children.Count);
        return new MatStruct(fields);
    }

    private static IEnumerable<(string Name, MatValue Value)> Attributes(IH5Object owner, string prefix) => owner.Attributes()
        .Where(attribute => !attribute.Name.StartsWith("MATLAB_", StringComparison.Ordinal) && attribute.Name != "H5PATH")
        .Select(attribute => (Name: MatText.Tidy(prefix + attribute.Name), Value: HdfFile.Attribute(attribute)!))
        .Where(field => field.Value is not null);

    // Links and references can lead to one place twice, or in a circle.
    private MatValue ReadValue(IH5Object item, int depth)
    {
        file.Budget.CheckDepth(depth);
        ulong address = HdfInternals.Address(item);
        if (!_seen.TryAdd(address, null))
        {
            return _seen[address] is MatNumbers or MatText ? _seen[address]! : new MatSkipped("link");
        }

        string kind = HdfFile.Text(item, ClassAttribute);
        return _seen[address] = item switch
        {
            IH5Group when item.AttributeExists("MATLAB_sparse") => new MatSkipped("sparse"),
            IH5Group group when kind is "" or "struct" => ReadStruct(group, depth),
            IH5Dataset when HdfFile.Attribute(item, "MATLAB_empty") is MatNumbers { Scalar: not 0 } => MatNumbers.Empty,
            IH5Dataset cell when kind == "cell" => new MatList(ReadItems(cell, depth), IsCell: true),
            IH5Dataset text when kind == "char" => ReadText(text),
            IH5Dataset numbers when NumberClasses.Contains(kind) => file.ReadNumbers(numbers),
            _ => new MatSkipped("object"),
        };
    }

    // In a struct array each field is a classless list of references, one for each element.
    private MatValue ReadStruct(IH5Group group, int depth)
    {
        List<IH5Object> children = file.Children(group);
        if (children.Count == 0 || !group.AttributeExists(ClassAttribute) || !children.TrueForAll(child =>
            child is IH5Dataset { Type.Class: H5DataTypeClass.Reference } && !child.AttributeExists(ClassAttribute)))
        {
            return ReadFields(group, children, depth + 1);
        }

        MatValue[][] columns = [.. children.Select(child => ReadItems((IH5Dataset)child, depth))];
        string[] names = [.. children.Select(child => MatText.Tidy(child.Name))];
        return new MatList(
            [.. columns[0].Select((_, element) => new MatStruct([.. names.Zip(columns.Select(column => column[element]))]))],
            IsCell: false);
    }

    private MatValue[] ReadItems(IH5Dataset references, int depth)
    {
        file.Budget.TakeParts(MatBudget.Count(HdfFile.Dimensions(references)));
        ulong[] addresses = MemoryMarshal.Cast<NativeObjectReference1, ulong>(file.ReadAll<NativeObjectReference1>(references)).ToArray();
        return [.. addresses.Select(address =>
            _referable.TryGetValue(address, out IH5Object? item) ? ReadValue(item, depth + 1) : new MatSkipped("link"))];
    }

    private MatValue ReadText(IH5Dataset text)
    {
        int[] dimensions = HdfFile.Dimensions(text);
        if (MatBudget.Count(dimensions) is 0 or > MatBudget.LongestText || text.Type.Size != sizeof(char))
        {
            return new MatSkipped("long text");
        }

        file.Budget.TakeParts(dimensions[0] - 1);
        return MatText.FromColumns(new string(MemoryMarshal.Cast<ushort, char>(file.ReadAll<ushort>(text))), dimensions[0]);
    }
}
