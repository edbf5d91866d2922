namespace EmgForce.Devices.Actuators.Dynamixel;

/// <summary>Polynomial 8005, not reflected. Only the low 16 bits of a value count.</summary>
internal static class Crc16
{
    /// <summary>The CRC of FF FF FD 00, with which every packet starts.</summary>
    public const int OfHeader = 0x0E28;

    /// <summary>A goal, or a report, takes this many bytes.</summary>
    private const int Block = 5;

    // The CRC of each byte when so many zeros follow it. A block is the sum of its bytes' shares.
    private static readonly short[] After0 = BuildTable(0), After1 = BuildTable(1), After2 = BuildTable(2);
    private static readonly short[] After3 = BuildTable(3), After4 = BuildTable(4);

    public static int Append(int crc, byte[] bytes, int from, int to)
    {
        for (int last = to - Block; from <= last; from += Block)
        {
            crc = After4[((crc >> 8) ^ bytes[from]) & 0xFF] ^ After3[(crc ^ bytes[from + 1]) & 0xFF]
                ^ After2[bytes[from + 2]] ^ After1[bytes[from + 3]] ^ After0[bytes[from + 4]];
        }

        for (; from < to; from++)
        {
            crc = (crc << 8) ^ After0[((crc >> 8) ^ bytes[from]) & 0xFF];
        }

        return crc & 0xFFFF;
    }

    private static short[] BuildTable(int zeros)
    {
        short[] table = new short[256];
        for (int bit = 0, value = 0x8000; bit < 8 * (zeros + 1); bit++)
        {
            value = (value << 1) ^ ((value & 0x8000) == 0 ? 0 : 0x18005);
            for (int index = 0, weight = bit < 8 * zeros ? 0 : 1 << (bit & 7); index < weight; index++)
            {
                table[weight + index] = (short)(table[index] ^ value);
            }
        }

        return table;
    }
}
