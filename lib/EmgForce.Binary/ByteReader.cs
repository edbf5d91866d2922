namespace EmgForce.Binary;

/// <summary>Reads little-endian fields from a range, and throws <see cref="BadDataException"/> past its end.</summary>
internal sealed class ByteReader(byte[] bytes, int offset, int count, IKeepAlive? keepAlive = null)
{
    public const int KeepAliveBytes = 512;

    private readonly int _end = offset + count;
    private int _at = offset;
    private int _servedAt = offset;

    public IKeepAlive? KeepAlive => keepAlive;

    public int Remaining => _end - _at;

    public int ReadByte() => ReadUnsigned(1);

    public int ReadUInt16() => ReadUnsigned(2);

    public int ReadInt32() => ReadUnsigned(4);

    /// <summary>A reader of the next bytes, which are not copied.</summary>
    public ByteReader ReadRange(int length) => new(bytes, Take(length, 1), length, keepAlive);

    public void RequireEnd() => BadDataException.Require(Remaining == 0, "it holds more than it declares");

    public byte[] ReadBytes(int length)
    {
        int start = Take(length, 1);
        byte[] values = new byte[length];
        System.Array.Copy(bytes, start, values, 0, length);
        return values;
    }

    public short[] ReadInt16s(int length)
    {
        RequireRoom(length, 2);
        short[] values = new short[length];
        for (int index = 0; index < length;)
        {
            int part = length - index < KeepAliveBytes / 2 ? length - index : KeepAliveBytes / 2;
            for (int from = Take(part, 2), end = index + part; index < end; index++, from += 2)
            {
                values[index] = (short)(((sbyte)bytes[from + 1] << 8) | bytes[from]);
            }
        }

        return values;
    }

    public int[] ReadInt32s(int length)
    {
        RequireRoom(length, 4);
        int[] values = new int[length];
        for (int index = 0; index < length; index++)
        {
            values[index] = ReadInt32();
        }

        return values;
    }

    /// <summary>
    /// A length byte and ASCII. What is not printable becomes a question mark, so that it cannot steer a terminal.
    /// </summary>
    public string ReadText()
    {
        char[] letters = new char[ReadByte()];
        for (int index = 0; index < letters.Length; index++)
        {
            int letter = ReadByte();
            letters[index] = letter is >= ' ' and <= '~' ? (char)letter : '?';
        }

        return new string(letters);
    }

    private int ReadUnsigned(int width)
    {
        int start = Take(1, width);
        int value = 0;
        for (int index = start + width - 1; index >= start; index--)
        {
            value = (value << 8) | bytes[index];
        }

        return value;
    }

    private int Take(int length, int width)
    {
        RequireRoom(length, width);
        int start = _at;
        _at += length * width;
        if (keepAlive != null && _at - _servedAt >= KeepAliveBytes)
        {
            _servedAt = _at;
            keepAlive.Serve();
        }

        return start;
    }

    // Checked before any array is made, so that a false count cannot exhaust the heap.
    private void RequireRoom(int length, int width) =>
        BadDataException.Require(length >= 0 && length <= Remaining / width, "it holds less than it declares");
}
