using EmgForce.Recordings.Formats.Matlab;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace EmgForce.Recordings.Formats.Hdf5;

/// <summary>Reads parts of a dataset whose sizes have been checked against the file, unpacking each chunk once.</summary>
internal sealed class HdfChunks : IReadingChunkCache
{
    private const int BestPacking = 1100;
    private const int SpareBytes = 4 << 20;
    private const int MostAbsentChunks = 64;

    private readonly NativeDataset _dataset;
    private readonly GuardedStream _stream;
    private readonly Dictionary<ulong, Memory<byte>> _chunks = [];
    private long _absentBytes;
    private int _absentChunks;

    public HdfChunks(NativeDataset dataset, GuardedStream stream)
    {
        (_dataset, _stream) = (dataset, stream);
        Dimensions = dataset.Space.Dimensions;
        bool chunked = dataset.Layout.Class == H5DataLayoutClass.Chunked;
        ChunkSizes = chunked ? dataset.Layout.Chunks : [.. Dimensions.Select(_ => 1UL)];
        long Bytes(ulong[] sizes) => MatBudget.Count(sizes.Select(size => checked((int)size))) * dataset.Type.Size;

        // Chunks that overhang the edge may at most double each of the usual two dimensions.
        long padded = Bytes([.. Dimensions.Zip(ChunkSizes, (size, chunk) => (size + chunk - 1) / chunk * chunk)]);
        if (ChunkSizes.Length != Dimensions.Length || dataset.Type.Size <= 0 || padded > SpareBytes + (4 * Bytes(Dimensions))
            || Bytes(Dimensions) > stream.Length * (chunked ? BestPacking : 1))
        {
            throw new InvalidDataException();
        }
    }

    public ulong[] Dimensions { get; }

    public ulong[] ChunkSizes { get; }

    public T[] ReadAll<T>() => _dataset.Read<T[]>(new H5DatasetAccess(ChunkCache: this));

    public void Read<T>(Selection slice, Span<T> values)
    {
        _chunks.Clear();
        _dataset.Read(new H5DatasetAccess(ChunkCache: this), values, slice);
    }

    public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
    {
        if (!_chunks.TryGetValue(chunkIndex, out Memory<byte> chunk))
        {
            _stream.Expect(_stream.Uncounted(() => HdfInternals.StoredBytes(chunkReader, chunkIndex)));
            long before = _stream.BytesRead;
            _chunks[chunkIndex] = chunk = chunkReader();

            // HDF5 fills in chunks that were never written, which is also what a false size looks like.
            if (_stream.BytesRead == before && (++_absentChunks > MostAbsentChunks || (_absentBytes += chunk.Length) > SpareBytes))
            {
                throw new InvalidDataException();
            }
        }

        return chunk;
    }
}
