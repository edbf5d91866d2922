using System.Numerics;
using EmgForce.Recordings.Formats.Matlab;
using PureHDF;
using PureHDF.Selections;

namespace EmgForce.Recordings.Formats.Hdf5;

/// <summary>Reads numbers of one stored type, since PureHDF converts none.</summary>
internal abstract class HdfNumbers
{
    private const int SliceLength = 1 << 13;

    /// <summary>Null for a type that is no plain number.</summary>
    public static HdfNumbers? For(IH5DataType type) =>
        (type.Class, type.Size, Signed: type.Class == H5DataTypeClass.FixedPoint && type.FixedPoint.IsSigned) switch
        {
            (H5DataTypeClass.FloatingPoint, 4, _) => new Typed<float>(),
            (H5DataTypeClass.FloatingPoint, 8, _) => new Typed<double>(),
            (not H5DataTypeClass.FixedPoint, _, _) => null,
            (_, 1, true) => new Typed<sbyte>(),
            (_, 1, false) => new Typed<byte>(),
            (_, 2, true) => new Typed<short>(),
            (_, 2, false) => new Typed<ushort>(),
            (_, 4, true) => new Typed<int>(),
            (_, 4, false) => new Typed<uint>(),
            (_, 8, true) => new Typed<long>(),
            (_, 8, false) => new Typed<ulong>(),
            _ => null,
        };

    /// <summary>Of an attribute with one value.</summary>
    public abstract MatNumbers Read(IH5Attribute attribute);

    /// <summary>In slices of whole chunks along the time axis, so that the stored type is never held for the whole array.</summary>
    public abstract void Read(HdfChunks dataset, VectorBuilder vectors);

    private sealed class Typed<T> : HdfNumbers
        where T : unmanaged, INumberBase<T>
    {
        public override MatNumbers Read(IH5Attribute attribute)
        {
            var vector = new MatVector(1);
            vector.Add(double.CreateTruncating(attribute.Read<T[]>()[0]));
            return new MatNumbers([1, 1], [vector]);
        }

        public override void Read(HdfChunks dataset, VectorBuilder vectors)
        {
            int rank = dataset.Dimensions.Length, axis = rank - 1 - vectors.Axis;
            if (rank == 0)
            {
                vectors.Add<T>(dataset.ReadAll<T>());
                return;
            }

            ulong length = dataset.Dimensions[axis], chunk = dataset.ChunkSizes[axis];
            ulong step = chunk * Math.Max(1, SliceLength / chunk);
            ulong[] starts = new ulong[rank], sizes = [.. dataset.Dimensions];
            T[] buffer = [];
            for (; starts[axis] < length; starts[axis] += step)
            {
                sizes[axis] = Math.Min(step, length - starts[axis]);
                vectors.StartBlock((int)sizes[axis]);
                int count = (int)MatBudget.Count(sizes.Select(size => (int)size));
                buffer = buffer.Length == count ? buffer : new T[count];
                dataset.Read(new HyperslabSelection(rank, starts, sizes), buffer.AsSpan());
                vectors.Add<T>(buffer);
            }
        }
    }
}
