using EmgForce.Binary;
using EmgForce.Devices.Buses;

namespace EmgForce.Control.Storage;

/// <summary>A file on its way into flash, a chunk at a time, since the heap has no room to gather it.</summary>
/// <param name="id">Its last four bytes, which in every stored format are the CRC-32 of the others.</param>
internal sealed class Upload(IStorage storage, string name, int size, int id)
{
    public const string WriteFailed = "the board could not write to its flash";

    public readonly int Size = size;
    public readonly int Id = id;

    private int _written;
    private bool _revoked;

    /// <summary>The file, if it is the one that size and id stand for.</summary>
    public static byte[]? ReadChecked(IStorage storage, IChecksum checksum, string name, int size, int id)
    {
        byte[]? file = storage.Read(name);
        bool whole = file != null && file.Length == size && size > 4 && checksum.Compute(file, 0, size - 4) == id
            && new ByteReader(file, size - 4, 4).ReadInt32() == id;
        return whole ? file : null;
    }

    /// <summary>For when its file is put to another use, which a late chunk must not spoil.</summary>
    public void Revoke() => _revoked = true;

    /// <exception cref="BadDataException">The chunk is not the next one, or was not written.</exception>
    public void Append(int position, byte[] bytes, int offset, int count)
    {
        BadDataException.Require(!_revoked, "its transfer was interrupted");
        BadDataException.Require(position == _written && count <= Size - _written, "a part of it arrived out of order");
        BadDataException.Require(storage.Write(name, bytes, offset, count, append: position > 0), WriteFailed);
        _written += count;
    }

    /// <exception cref="BadDataException">Flash does not hold the whole file.</exception>
    public byte[] ReadBack(IChecksum checksum)
    {
        BadDataException.Require(_written == Size && !_revoked, "not all of it arrived");
        return ReadChecked(storage, checksum, name, Size, Id)
            ?? throw new BadDataException("it did not read back from flash as it was announced");
    }
}
