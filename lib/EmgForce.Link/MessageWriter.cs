using System;
using EmgForce.Binary;

namespace EmgForce.Link;

/// <summary>Builds one frame at a time in a fixed buffer. Fields are little-endian.</summary>
internal sealed class MessageWriter
{
    public readonly byte[] Bytes;

    /// <summary>Where the next field goes and, once sealed, the frame's length.</summary>
    public int End;

    private readonly IChecksum _checksum;

    public MessageWriter(int maxPayload, IChecksum checksum)
    {
        _checksum = checksum;
        Bytes = new byte[Protocol.OverheadBytes + maxPayload];
        Bytes[0] = Protocol.FirstSync;
        Bytes[1] = Protocol.SecondSync;
        Bytes[2] = Protocol.Version;
    }

    public void Begin(int type)
    {
        Bytes[3] = (byte)type;
        End = Protocol.HeaderBytes;
    }

    public void WriteByte(int value) => Bytes[End++] = (byte)value;

    public void WriteInt16(int value)
    {
        int at = End;
        Bytes[at] = (byte)value;
        Bytes[at + 1] = (byte)(value >> 8);
        End = at + 2;
    }

    public void WriteInt32(int value)
    {
        byte[] bytes = Bytes;
        int at = End;
        bytes[at] = (byte)value;
        bytes[at + 1] = (byte)(value >> 8);
        bytes[at + 2] = (byte)(value >> 16);
        bytes[at + 3] = (byte)(value >> 24);
        End = at + 4;
    }

    public void WriteInt16s(int[] values, int count)
    {
        byte[] bytes = Bytes;
        int at = End;
        for (int index = 0; index < count; index++, at += 2)
        {
            int value = values[index];
            bytes[at] = (byte)value;
            bytes[at + 1] = (byte)(value >> 8);
        }

        End = at;
    }

    public void WriteBytes(byte[] values, int offset, int count)
    {
        Array.Copy(values, offset, Bytes, End, count);
        End += count;
    }

    public void Seal(int sequence)
    {
        byte[] bytes = Bytes;
        int end = End, length = end - Protocol.HeaderBytes;
        bytes[4] = (byte)sequence;
        bytes[5] = (byte)(sequence >> 8);
        bytes[6] = (byte)length;
        bytes[7] = (byte)(length >> 8);

        // Protocol.HeaderCheck, from the values at hand.
        bytes[8] = (byte)~(bytes[2] + bytes[3] + sequence + (sequence >> 8) + length + (length >> 8));
        WriteInt32(_checksum.Compute(bytes, 0, end));
    }
}
