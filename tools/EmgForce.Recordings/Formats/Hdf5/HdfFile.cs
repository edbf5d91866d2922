using EmgForce.Recordings.Formats.Matlab;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace EmgForce.Recordings.Formats.Hdf5;

/// <summary>An HDF5 file, opened through PureHDF in such a way that damage ends in a message.</summary>
internal sealed class HdfFile
{
    private readonly GuardedStream _stream;
    private readonly string _path;

    static HdfFile()
    {
        H5Filter.Register(new BoundedDeflate());
        HdfInternals.Unregister(ScaleOffsetFilter.Id);
    }

    private HdfFile(GuardedStream stream, string path, IH5Group root)
    {
        (_stream, _path, Root) = (stream, path, root);
        Budget = new MatBudget(path, stream.Length);
    }

    public IH5Group Root { get; }

    public MatBudget Budget { get; }

    public static T Read<T>(Stream stream, string path, Func<HdfFile, T> read)
    {
        stream.Position = 0;
        using var guarded = new GuardedStream(stream);
        try
        {
            using NativeFile root = CheckedDriver.Open(guarded);
            guarded.FieldBytes = HdfInternals.FieldBytes(root);
            T result = read(new HdfFile(guarded, path, root));
            return guarded.Tripped ? throw new InvalidDataException() : result;
        }
        catch (Exception problem) when (problem is not InputException)
        {
            // PureHDF reports damage with exceptions of every type, the base type included.
            throw new InputException(
                $"{path} is an HDF5 file that is damaged, cut off, big-endian or packed with other than gzip. Copy or save it again.",
                problem);
        }
    }

    /// <summary>The first value of a numeric attribute, or a text; null for anything else.</summary>
    public static MatValue? Attribute(IH5Attribute? attribute)
    {
        if (attribute is null || attribute.Space.Type == H5DataspaceType.Null || attribute.Space.Dimensions.Any(size => size != 1))
        {
            return null;
        }

        if (attribute.Type.Class == H5DataTypeClass.String || HdfInternals.IsVariableString(attribute))
        {
            return new MatText([MatText.Tidy(attribute.Read<string[]>()[0] ?? "")]);
        }

        return HdfNumbers.For(attribute.Type)?.Read(attribute);
    }

    public static MatValue? Attribute(IH5Object owner, string name) =>
        Attribute(owner.Attributes().FirstOrDefault(one => one.Name == name));

    public static string Text(IH5Object owner, string name) => MatText.Lines(Attribute(owner, name)).FirstOrDefault() ?? "";

    /// <summary>In MATLAB's order, which is the reverse of the file's.</summary>
    public static int[] Dimensions(IH5Dataset dataset) => dataset.Space.Type == H5DataspaceType.Null ? [0]
        : dataset.Space.Rank == 0 ? [1]
        : dataset.Space.Rank > MatBudget.MostDimensions ? throw new InvalidDataException()
        : [.. dataset.Space.Dimensions.Reverse().Select(size => checked((int)size))];

    public List<IH5Object> Children(IH5Group group)
    {
        RefuseIf(HdfInternals.HasLinksByName(group));
        List<IH5Object> children = [];
        foreach (IH5Object child in group.Children())
        {
            Budget.TakeParts(1);
            children.Add(child);
        }

        return children;
    }

    public MatValue ReadNumbers(IH5Dataset dataset)
    {
        int[] dimensions = Dimensions(dataset);
        if (MatBudget.Count(dimensions) == 0)
        {
            return MatNumbers.Empty;
        }

        if (HdfNumbers.For(dataset.Type) is not HdfNumbers numbers)
        {
            return new MatSkipped(dataset.Type.Class == H5DataTypeClass.Compound ? "complex or compound" : "not numbers");
        }

        if (VectorBuilder.For(dimensions, Budget) is not VectorBuilder vectors)
        {
            return new MatSkipped("too wide");
        }

        numbers.Read(Open(dataset), vectors);
        return vectors.Numbers;
    }

    /// <summary>The whole of a small dataset.</summary>
    public T[] ReadAll<T>(IH5Dataset dataset)
    {
        Budget.TakeNumbers(MatBudget.Count(Dimensions(dataset)));
        return Open(dataset).ReadAll<T>();
    }

    private HdfChunks Open(IH5Dataset dataset)
    {
        RefuseIf(HdfInternals.LeadsOutside(dataset));
        return new HdfChunks((NativeDataset)dataset, _stream);
    }

    private void RefuseIf(bool leadsElsewhere)
    {
        if (leadsElsewhere)
        {
            throw new InputException(
                $"{_path} has soft links or data in other files, which are not followed. Save the arrays themselves.");
        }
    }
}
