using System;

namespace EmgForce.Binary;

/// <summary>Collects little-endian fields in a buffer that grows, so it is not for use while running.</summary>
internal sealed class ByteWriter(IKeepAlive? keepAlive = null)
{
    private byte[] _bytes = new byte[256];
    private int _servedAt;

    public int Length { get; private set; }

    public void WriteByte(int value) => Write(value, 1);

    public void WriteInt16(int value) => Write(value, 2);

    public void WriteInt32(int value) => Write(value, 4);

    public void WriteBytes(byte[] values)
    {
        if (Length + values.Length > _bytes.Length)
        {
            _bytes = Resized(Length + values.Length + sizeof(int));
        }

        Array.Copy(values, 0, _bytes, Length, values.Length);
        Length += values.Length;
    }

    public void WriteInt16s(short[] values)
    {
        foreach (short value in values)
        {
            WriteInt16(value);
        }
    }

    public void WriteInt32s(int[] values)
    {
        foreach (int value in values)
        {
            WriteInt32(value);
        }
    }

    /// <summary>A length byte and up to 255 letters of ASCII.</summary>
    public void WriteText(string text)
    {
        int length = text.Length < byte.MaxValue ? text.Length : byte.MaxValue;
        WriteByte(length);
        for (int index = 0; index < length; index++)
        {
            WriteByte(text[index]);
        }
    }

    public byte[] ToArray() => Resized(Length);

    private void Write(int value, int width)
    {
        if (Length + width > _bytes.Length)
        {
            _bytes = Resized(2 * _bytes.Length);
        }

        for (int index = 0; index < width; index++)
        {
            _bytes[Length++] = (byte)(value >> (8 * index));
        }

        if (keepAlive != null && Length - _servedAt >= ByteReader.KeepAliveBytes)
        {
            _servedAt = Length;
            keepAlive.Serve();
        }
    }

    private byte[] Resized(int size)
    {
        byte[] copy = new byte[size];
        Array.Copy(_bytes, copy, Length);
        return copy;
    }
}
