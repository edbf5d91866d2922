namespace EmgForce.Devices.Actuators.Dynamixel;

/// <summary>Finds status packets among received bytes, past noise and the echo of a one-wire bus.</summary>
internal sealed class StatusReader
{
    public const int Found = 0, Searching = 1, Exhausted = 2;

    /// <summary>The bytes of a status packet beyond its parameters.</summary>
    public const int Overhead = 11;

    /// <summary>The parameters of the packets whose heads have a seed.</summary>
    public const int SeededSize = 4;
    private const int ErrorAt = 8;

    /// <summary>Bounds a step: no request asks for more than 12 bytes.</summary>
    private const int LongestBody = 20;
    private const int BytesPerSearch = 8;

    public readonly byte[] Bytes = new byte[384];
    public int Count;

    /// <summary>Of the packet found: its error byte, and where its unstuffed parameters are.</summary>
    public int Error;
    public int DataAt;
    public int DataSize;
    private int _at;

    /// <summary>The CRC of all that precedes the error byte in the usual reply of one servo, which never changes.</summary>
    public static int Seed(int id) =>
        Crc16.Append(Crc16.OfHeader, [(byte)id, SeededSize + 4, 0, (byte)Instruction.Status], 0, 4);

    public void Clear() => Count = _at = 0;

    /// <summary>Looks a little further for the next sound packet from one servo.</summary>
    public int Next(int id, int seed)
    {
        byte[] bytes = Bytes;
        int at = _at, last = Count - Overhead;
        for (int stop = at + BytesPerSearch; at <= last && at < stop; at++)
        {
            if (bytes[at + 2] != 0xFD || bytes[at + 4] != id || bytes[at + 7] != (int)Instruction.Status)
            {
                continue;
            }

            // The CRC covers the rest of the header as it should be, so a damaged one needs no check of its own.
            int length = bytes[at + 5], crcAt = at + 5 + length;
            if (length < 4 || length > LongestBody)
            {
                continue;
            }

            if (crcAt + 2 > Count)
            {
                _at = at;
                return Exhausted;
            }

            int crc = length == SeededSize + 4
                ? Crc16.Append(seed, bytes, at + ErrorAt, crcAt)
                : Crc16.Append(Crc16.OfHeader, bytes, at + 4, crcAt);
            if (crc != (bytes[crcAt] | (bytes[crcAt + 1] << 8)))
            {
                _at = at + 1;
                return Searching;
            }

            Error = bytes[at + ErrorAt];
            DataAt = at + ErrorAt + 1;
            DataSize = length - 4;
            _at = crcAt + 2;
            return Found;
        }

        _at = at;
        return at > last ? Exhausted : Searching;
    }

    /// <summary>Takes the stuffing out of the packet found. Stuffing makes it longer than was asked for.</summary>
    public void Unstuff()
    {
        byte[] bytes = Bytes;
        for (int at = DataAt + DataSize - 1; at >= DataAt + 3; at--)
        {
            if (bytes[at] == 0xFD && bytes[at - 1] == 0xFD && (bytes[at - 2] & bytes[at - 3]) == 0xFF)
            {
                System.Array.Copy(bytes, at + 1, bytes, at, DataAt + --DataSize - at);
            }
        }
    }

    /// <summary>A little-endian field among the parameters; signed if it has four bytes.</summary>
    public int Field(int offset, int size)
    {
        int value = 0;
        while (size > 0)
        {
            value = (value << 8) | Bytes[DataAt + offset + --size];
        }

        return value;
    }
}
