using System.Text;
using EmgForce.Control;
using EmgForce.Control.Storage;

namespace EmgForce.Client.Flashing;

/// <summary>Makes what is written to one board from a sound image: it adds the description, and pads the rest.</summary>
internal static class BoardImage
{
    /// <summary>
    /// The runtime searches its whole partition, so this must cover any earlier image. It must also stay small: the padding
    /// compresses into the last block, which nanoff gives the chip 3 s to write.
    /// </summary>
    public const int PaddedBytes = 320 * 1024;

    private static readonly byte[] BlankSlot = Encoding.ASCII.GetBytes(CarriedBoard.Slot);

    /// <summary>An image of EmgForce 1.0 has none.</summary>
    public static bool HasSlot(ReadOnlySpan<byte> image) => image.IndexOf(BlankSlot) >= 0;

    public static byte[] For(BoardSetup board, byte[] image)
    {
        byte[] padded = [.. image, .. Enumerable.Repeat((byte)0xFF, Math.Max(0, PaddedBytes - image.Length))];
        foreach (PeAssembly assembly in PeAssembly.ReadAll(image))
        {
            Span<byte> bytes = padded.AsSpan(assembly.Start, assembly.Size);
            if (bytes.IndexOf(BlankSlot) is >= 0 and int at)
            {
                Span<byte> slot = bytes.Slice(at, BlankSlot.Length);
                slot.Clear();
                Encoding.ASCII.GetBytes(SlotFor(board), slot);
                PeAssembly.Seal(bytes);
            }
        }

        return padded;
    }

    internal static string SlotFor(BoardSetup board)
    {
        byte[] stamp = new byte[CarriedBoard.StampBytes];
        Random.Shared.NextBytes(stamp);
        string slot = CarriedBoard.Slot[..CarriedBoard.MarkerLength]
            + string.Concat(stamp.Concat(BoardFile.Write(board)).Select(next => $"{Letter(next >> 4)}{Letter(next & 15)}"));
        return slot.Length <= BlankSlot.Length ? slot
            : throw new InputException($"The description of {board.Name} is too large for the image. Give it fewer joints.");
    }

    private static char Letter(int nibble) => (char)('a' + nibble);
}
