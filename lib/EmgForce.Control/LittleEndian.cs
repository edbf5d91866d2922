namespace EmgForce.Control;

/// <summary>Edits numbers in place, for files that must be saved without allocating.</summary>
internal static class LittleEndian
{
    public static int Get(byte[] bytes, int at, int width)
    {
        int value = 0;
        for (int index = at + width - 1; index >= at; index--)
        {
            value = (value << 8) | bytes[index];
        }

        return value;
    }

    public static void Put(byte[] bytes, int at, int value, int width)
    {
        for (int index = at; index < at + width; index++)
        {
            bytes[index] = (byte)value;
            value >>= 8;
        }
    }
}
