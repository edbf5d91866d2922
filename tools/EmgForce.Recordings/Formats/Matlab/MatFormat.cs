using EmgForce.Recordings.Formats.Hdf5;
using EmgForce.Recordings.Formats.Matlab.Layouts;

namespace EmgForce.Recordings.Formats.Matlab;

/// <summary>MAT-files of version 5 and, as HDF5 behind the same header, of version 7.3.</summary>
internal sealed class MatFormat : IRecordingFormat
{
    private const int VersionAt = 124;
    private const int HeaderBytes = 128;

    public bool Recognises(ReadOnlySpan<byte> start) =>
        start.Length >= HeaderBytes && start[VersionAt..] is [0, 1 or 2, (byte)'I', (byte)'M', ..] or [1 or 2, 0, (byte)'M', (byte)'I', ..];

    public Recording Read(Stream stream, string path, ReadOptions options) => Layout.Read(ReadVariables(stream, path), path, options);

    public static MatStruct ReadVariables(Stream stream, string path)
    {
        byte[] header = new byte[HeaderBytes];
        stream.ReadExactly(header);
        bool bigEndian = header[^1] == 'I';
        if (header[bigEndian ? VersionAt : VersionAt + 1] == 2)
        {
            return HdfFile.Read(stream, path, HdfTree.Read);
        }

        try
        {
            return Version5Reader.Read(stream, bigEndian, new MatBudget(path, stream.Length));
        }
        catch (Exception problem) when (problem is InvalidDataException or IOException)
        {
            string cause = problem switch
            {
                EndOfStreamException => "a variable ends early",
                _ when problem.Source == typeof(MatFormat).Assembly.GetName().Name => problem.Message,
                _ => "a variable cannot be unpacked",
            };
            throw new InputException($"{path} is a damaged or cut-off MATLAB file: {cause}. Copy or save it again.", problem);
        }
    }
}
