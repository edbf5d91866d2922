using System.Buffers.Binary;

namespace EmgForce.Recordings.Formats.Hdf5;

/// <summary>
/// PureHDF follows a file's addresses wherever they lead, but it reads at every step. So this is where their circles are
/// stopped: by the depth of the stack, and by how often the file has been read over. False sizes are stopped here too.
/// </summary>
internal sealed class GuardedStream(Stream file) : Stream
{
    private const int MostPasses = 8;
    private const int SpareBytes = 1 << 20;

    // Unwinding a whole stack would take a second.
    private const int MostStackBytes = 256 << 10;

    // The format's own library uses 10 bits and 4 columns.
    private const int MostPageBits = 20;
    private const int MostHeapColumns = 64;

    private readonly long _length = file.Length;
    private readonly long _stackStart = StackPosition();

    public long BytesRead { get; private set; }

    /// <summary>Lasts, because PureHDF swallows what is thrown while it follows a link.</summary>
    public bool Tripped { get; private set; }

    /// <summary>The widths of the file's addresses and lengths.</summary>
    public (int Address, int Length) FieldBytes { get; set; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => _length;

    public override long Position { get => file.Position; set => file.Position = value; }

    /// <summary>For a count of bytes that is about to be allocated and then read.</summary>
    public void Expect(long bytes) => TripIf(bytes > _length);

    /// <summary>For a look-up that PureHDF is about to repeat, and that counts then.</summary>
    public T Uncounted<T>(Func<T> read)
    {
        long before = BytesRead;
        T result = read();
        BytesRead = before;
        return result;
    }

    public override int Read(Span<byte> buffer)
    {
        BytesRead += buffer.Length;
        TripIf(buffer.Length > _length - file.Position || BytesRead > SpareBytes + (MostPasses * _length)
            || _stackStart - StackPosition() > MostStackBytes || !RuntimeHelpers.TryEnsureSufficientExecutionStack());
        int count = file.Read(buffer);

        // Three structures have a field that sizes a table before any of it is read: the pages of the two kinds of array, and a heap.
        TripIf((buffer.SequenceEqual("FAHD"u8) && (byte)Peek(3) > MostPageBits)
            || (buffer.SequenceEqual("EAHD"u8) && (byte)Peek(7) > MostPageBits)
            || (buffer.SequenceEqual("FRHP"u8) && Peek(10 + (2 * FieldBytes.Address) + (10 * FieldBytes.Length)) > MostHeapColumns));
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private void TripIf(bool damaged)
    {
        if (Tripped |= damaged)
        {
            throw new InvalidDataException();
        }
    }

    private ushort Peek(int ahead)
    {
        Span<byte> field = stackalloc byte[sizeof(ushort)];
        long position = file.Position;
        file.Position += ahead;
        file.ReadExactly(field);
        file.Position = position;
        return BinaryPrimitives.ReadUInt16LittleEndian(field);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long StackPosition()
    {
        byte here = 0;
        return Unsafe.ByteOffset(ref Unsafe.NullRef<byte>(), ref here);
    }
}
