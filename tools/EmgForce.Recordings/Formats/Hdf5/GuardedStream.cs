using System.Runtime.CompilerServices;

namespace EmgForce.Recordings.Formats.Hdf5;

/// <summary>
/// PureHDF follows a file's addresses wherever they lead, but it reads at every step. So this is where their circles are
/// stopped: by the depth of the stack, and by how often the file has been read over.
/// </summary>
internal sealed class GuardedStream(Stream file) : Stream
{
    private const int MostPasses = 8;
    private const int SpareBytes = 1 << 20;

    // Unwinding a whole stack would take a second.
    private const int MostStackBytes = 256 << 10;

    private readonly long _length = file.Length;
    private readonly long _stackStart = StackPosition();

    public long BytesRead { get; private set; }

    /// <summary>Lasts, because PureHDF swallows what is thrown while it follows a link.</summary>
    public bool Tripped { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => _length;

    public override long Position { get => file.Position; set => file.Position = value; }

    public override int Read(Span<byte> buffer)
    {
        BytesRead += buffer.Length;
        Tripped |= buffer.Length > _length - file.Position || BytesRead > SpareBytes + (MostPasses * _length)
            || _stackStart - StackPosition() > MostStackBytes || !RuntimeHelpers.TryEnsureSufficientExecutionStack();
        return Tripped ? throw new InvalidDataException() : file.Read(buffer);
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long StackPosition()
    {
        byte here = 0;
        return Unsafe.ByteOffset(ref Unsafe.NullRef<byte>(), ref here);
    }
}
