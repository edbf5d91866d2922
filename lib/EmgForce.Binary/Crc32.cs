namespace EmgForce.Binary;

/// <summary>CRC-32 as in zlib and Ethernet: reflected polynomial EDB88320, inverted before and after.</summary>
internal static class Crc32
{
    private const int Polynomial = unchecked((int)0xEDB88320);
    private static readonly int[] Table = BuildTable();

    /// <summary>Extends <paramref name="crc"/>, which is 0 for no bytes, so that a long input can go in steps.</summary>
    public static int Append(int crc, byte[] bytes, int offset, int count)
    {
        int[] table = Table;
        crc = ~crc;
        for (int end = offset + count; offset < end; offset++)
        {
            // Masked signed shifts, because nanoCLR mishandles values that were once unsigned.
            crc = ((crc >> 8) & 0xFFFFFF) ^ table[(crc ^ bytes[offset]) & 0xFF];
        }

        return ~crc;
    }

    private static int[] BuildTable()
    {
        int[] table = new int[256];
        for (int index = 0; index < table.Length; index++)
        {
            int value = index;
            for (int bit = 0; bit < 8; bit++)
            {
                value = ((value >> 1) & int.MaxValue) ^ (-(value & 1) & Polynomial);
            }

            table[index] = value;
        }

        return table;
    }
}
