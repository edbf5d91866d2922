using EmgForce.Devices.Buses;

namespace EmgForce.Control.Storage;

/// <summary>
/// The description that <c>emgforce flash</c> writes over a string of the image: the marker, a stamp that differs at every
/// flash, and the board file, as two letters from a to p for each byte. It is stored once, so a later upload outlasts it.
/// </summary>
internal static class CarriedBoard
{
    public const int MarkerLength = 15, StampBytes = 8;

    /// <summary>The string as it is compiled. The runtime reads it in flash, so its length costs no heap.</summary>
    public const string Slot = "EmgForce board:" + Blank1024 + Blank1024 + Blank1024 + Blank1024;

    private const string Blank64 = "................................................................";
    private const string Blank256 = Blank64 + Blank64 + Blank64 + Blank64;
    private const string Blank1024 = Blank256 + Blank256 + Blank256 + Blank256;
    private const string StampName = "flashed";

    /// <summary>The description that a person gave last, by flashing or over the link. Null if that one is not whole.</summary>
    public static BoardSetup? Newest(IStorage storage, string slot)
    {
        if (slot[MarkerLength] == '.')
        {
            return BoardStore.Load(storage);
        }

        char[] letters = slot.ToCharArray();
        byte[] stamp = Decode(letters, MarkerLength, StampBytes);
        if (Same(stamp, storage.Read(StampName)) && BoardStore.Load(storage) is { } stored)
        {
            return stored;
        }

        // What is stored may be for other wiring, so it is no fallback even if this cannot be read or stored.
        int fileAt = MarkerLength + (2 * StampBytes);
        byte[] file = Decode(letters, fileAt, (letters.Length - fileAt) / 2);
        BoardSetup? carried = BoardStore.Parse(file);
        if (carried != null && BoardStore.TrySave(storage, file))
        {
            storage.Write(StampName, stamp, 0, StampBytes, append: false);
        }

        return carried;
    }

    private static byte[] Decode(char[] letters, int start, int count)
    {
        byte[] bytes = new byte[count];
        for (int index = 0, at = start; index < count; index++, at += 2)
        {
            bytes[index] = (byte)(((letters[at] - 'a') << 4) | (letters[at + 1] - 'a'));
        }

        return bytes;
    }

    private static bool Same(byte[] stamp, byte[]? stored)
    {
        bool same = stored != null && stored.Length == StampBytes;
        for (int index = 0; same && index < StampBytes; index++)
        {
            same = stored![index] == stamp[index];
        }

        return same;
    }
}
