using EmgForce.Recordings.Formats.Matlab;
using EmgForce.Recordings.Formats.Matlab.Layouts;

namespace EmgForce.Recordings.Formats.Hdf5;

/// <summary>HDF5 from OpenSignals; any other is read as a workspace.</summary>
internal sealed class Hdf5Format : IRecordingFormat
{
    public bool Recognises(ReadOnlySpan<byte> start) => start is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    public Recording Read(Stream stream, string path, ReadOptions options)
    {
        MatStruct file = HdfFile.Read(stream, path, HdfTree.Read);
        return OpenSignalsLayout.Fits(file) ? OpenSignalsLayout.Read(file, path, options) : Layout.Read(file, path, options);
    }
}
