using System;
using EmgForce.Binary;

namespace EmgForce.Link;

/// <summary>
/// Finds frames in a stream of bytes, in a fixed buffer. After a false start it looks again from the next byte, so
/// noise costs no frame but those that it touched.
/// </summary>
internal sealed class MessageReader(int maxPayload, IChecksum checksum)
{
    public readonly byte[] Bytes = new byte[Protocol.OverheadBytes + maxPayload];

    /// <summary>Where new bytes go.</summary>
    public int End;

    /// <summary>Whether <see cref="Scan"/> can do nothing without more bytes.</summary>
    public bool Starved = true;

    /// <summary>How many frames had a sound header, but were cut short or had a wrong checksum.</summary>
    public int Damaged;

    // The frame last found, valid until room is made.
    public int Version;
    public int Type;
    public int Sequence;
    public int PayloadAt;
    public int Length;
    public int Checksum;

    private int _start;
    private bool _abandoned;

    public int ByteAt(int index) => Bytes[PayloadAt + index];

    public int Int32At(int index) => Int32(PayloadAt + index);

    /// <summary>Returns how many bytes fit from <see cref="End"/> on: at least one while starved.</summary>
    public int MakeRoom()
    {
        if (_start > 0)
        {
            End -= _start;
            if (End > 0)
            {
                Array.Copy(Bytes, _start, Bytes, 0, End);
            }

            _start = 0;
        }

        return Bytes.Length - End;
    }

    public void Added(int count)
    {
        End += count;
        Starved = _abandoned = false;
    }

    /// <summary>
    /// Gives up waiting for the rest of a frame, as when the line has fallen silent. Whole ones are still found.
    /// </summary>
    public void Abandon()
    {
        _abandoned = true;
        Starved = false;
    }

    /// <summary>Skips up to <paramref name="limit"/> bytes and checks at most one frame. True if that was a good one.</summary>
    public bool Scan(int limit)
    {
        byte[] bytes = Bytes;
        int at = _start;
        int last = End - 1;
        int stop = at + limit < End ? at + limit : End;
        while (at < stop && (bytes[at] != Protocol.FirstSync || (at < last && bytes[at + 1] != Protocol.SecondSync)))
        {
            at++;
        }

        if (at == stop)
        {
            MoveTo(at);
            return false;
        }

        if (End - at < Protocol.HeaderBytes)
        {
            Wait(at, 0);
            return false;
        }

        int length = bytes[at + 6] | (bytes[at + 7] << 8);
        if (length > maxPayload || bytes[at + 8] != Protocol.HeaderCheck(bytes, at))
        {
            MoveTo(at + 1);
            return false;
        }

        if (End - at < Protocol.OverheadBytes + length)
        {
            Wait(at, 1);
            return false;
        }

        return Take(at, length);
    }

    private bool Take(int at, int length)
    {
        Checksum = Int32(at + Protocol.HeaderBytes + length);
        if (Checksum != checksum.Compute(Bytes, at, Protocol.HeaderBytes + length))
        {
            Damaged++;
            MoveTo(at + 1);
            return false;
        }

        Version = Bytes[at + 2];
        Type = Bytes[at + 3];
        Sequence = Bytes[at + 4] | (Bytes[at + 5] << 8);
        PayloadAt = at + Protocol.HeaderBytes;
        Length = length;
        MoveTo(at + Protocol.OverheadBytes + length);
        return true;
    }

    private void Wait(int at, int damagedIfAbandoned)
    {
        if (_abandoned)
        {
            Damaged += damagedIfAbandoned;
            MoveTo(at + 1);
        }
        else
        {
            _start = at;
            Starved = true;
        }
    }

    private void MoveTo(int at)
    {
        _start = at;
        Starved = at == End;
    }

    private int Int32(int at) => Bytes[at] | (Bytes[at + 1] << 8) | (Bytes[at + 2] << 16) | (Bytes[at + 3] << 24);
}
