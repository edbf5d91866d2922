namespace EmgForce.NanoProbe;

/// <summary>
/// Unpacks a transcript as it is read, since idle polling makes it too long for one array on nanoCLR. A byte below
/// <see cref="RepeatFlag"/> counts the plain bytes that follow. Any other, less the flag, counts bytes to repeat, and is
/// followed by how far back they lie, in 16 bits.
/// </summary>
public sealed class Tape(byte[][] parts)
{
    public const int RepeatFlag = 0x80;
    public const int WindowBytes = 1 << 16;

    private readonly byte[] _window = new byte[WindowBytes];
    private byte[] _part = parts[0];
    private int _partIndex, _partAt, _left, _distance;

    public int Position { get; private set; }

    /// <summary>Numbers take 7 bits a byte, lowest first.</summary>
    public int ReadNumber()
    {
        int value = 0, next = 0x80;
        for (int shift = 0; next >= 0x80; shift += 7)
        {
            next = ReadByte();
            value |= (next & 0x7F) << shift;
        }

        return value;
    }

    /// <summary>Reads a count and so many bytes, and returns the count.</summary>
    public int ReadInto(byte[] bytes, int offset)
    {
        int count = ReadNumber();
        for (int index = 0; index < count; index++)
        {
            bytes[offset + index] = (byte)ReadByte();
        }

        return count;
    }

    /// <summary>Reads a length, or -1 for no file, and then as <see cref="ReadInto"/>.</summary>
    public byte[]? ReadFile()
    {
        int length = ReadNumber();
        if (length < 0)
        {
            return null;
        }

        byte[] file = new byte[length];
        ReadInto(file, 0);
        return file;
    }

    private int ReadByte()
    {
        if (_left == 0)
        {
            int head = ReadPacked();
            _left = head & (RepeatFlag - 1);
            _distance = head < RepeatFlag ? 0 : ReadPacked() | (ReadPacked() << 8);
        }

        _left--;
        int at = Position++;
        int value = _distance == 0 ? ReadPacked() : _window[(at - _distance) & (WindowBytes - 1)];
        _window[at & (WindowBytes - 1)] = (byte)value;
        return value;
    }

    private int ReadPacked()
    {
        if (_partAt == _part.Length)
        {
            _part = parts[++_partIndex];
            _partAt = 0;
        }

        int value = _part[_partAt++];
        return value;
    }
}
