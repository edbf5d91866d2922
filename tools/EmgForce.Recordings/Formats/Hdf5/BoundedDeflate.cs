using System.IO.Compression;
using PureHDF.Filters;

namespace EmgForce.Recordings.Formats.Hdf5;

/// <summary>Replaces PureHDF's deflate filter, which unpacks a chunk to any size.</summary>
internal sealed class BoundedDeflate : IH5Filter
{
    // A checksum may be packed with the data.
    private const int SpareBytes = 64;

    private readonly DeflateFilter _standard = new();

    public ushort FilterId => _standard.FilterId;

    public string Name => _standard.Name;

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        _standard.GetParameters(chunkDimensions, typeSize, options);

    public Memory<byte> Filter(FilterInfo info)
    {
        if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
        {
            return _standard.Filter(info);
        }

        using var packed = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
        byte[] chunk = new byte[info.ChunkSize + SpareBytes];
        int bytes = packed.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
        return bytes < chunk.Length ? chunk.AsMemory(0, bytes) : throw new InvalidDataException();
    }
}
