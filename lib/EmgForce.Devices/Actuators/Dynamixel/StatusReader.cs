using EmgForce.Devices.Actuators.ServoBus;

namespace EmgForce.Devices.Actuators.Dynamixel;

/// <summary>Finds the status packets of Protocol 2.0.</summary>
internal sealed class StatusReader() : ReplyReader(Framing, SeededSize)
{
    private const int Framing = 11;

    /// <summary>The parameters of the packets whose heads have a seed.</summary>
    public const int SeededSize = 4;
    private const int ErrorAt = 8;

    /// <summary>Bounds a step: no request asks for more than 12 bytes.</summary>
    private const int LongestBody = 20;

    /// <summary>The CRC of all that precedes the error byte in the usual reply of one servo, which never changes.</summary>
    public static int Seed(int id) =>
        Crc16.Append(Crc16.OfHeader, [(byte)id, SeededSize + 4, 0, (byte)Instruction.Status], 0, 4);

    public override int Next(int id, int seed)
    {
        byte[] bytes = Bytes;
        int at = At, last = Count - Framing;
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
                At = at;
                return Exhausted;
            }

            int crc = length == SeededSize + 4
                ? Crc16.Append(seed, bytes, at + ErrorAt, crcAt)
                : Crc16.Append(Crc16.OfHeader, bytes, at + 4, crcAt);
            if (crc != (bytes[crcAt] | (bytes[crcAt + 1] << 8)))
            {
                At = at + 1;
                return Searching;
            }

            Error = bytes[at + ErrorAt];
            DataAt = at + ErrorAt + 1;
            DataSize = length - 4;
            At = crcAt + 2;
            return Found;
        }

        At = at;
        return at > last ? Exhausted : Searching;
    }

    /// <summary>Takes the stuffing out of the packet found. Stuffing makes it longer than was asked for.</summary>
    public override void Unstuff()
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
}
