namespace EmgForce.Binary;

/// <summary>The wrapping of every stored format: magic, version, total length, body, CRC-32.</summary>
/// <param name="magic">Four ASCII letters.</param>
/// <param name="version">The newest version that this release reads, and the one that it writes unless told otherwise.</param>
/// <param name="kind">What such a file is called in messages.</param>
/// <param name="keepAlive">Served while the checksum is worked out, and by the reader of the body.</param>
internal sealed class Envelope(string magic, int version, string kind, IKeepAlive? keepAlive = null)
{
    private const int HeaderBytes = 10;
    private const int ChecksumBytes = 4;

    public bool Recognises(byte[] file)
    {
        for (int index = 0; index < magic.Length; index++)
        {
            if (index >= file.Length || file[index] != magic[index])
            {
                return false;
            }
        }

        return true;
    }

    public byte[] Wrap(ByteWriter body) => Wrap(body, version);

    public byte[] Wrap(ByteWriter body, int asVersion)
    {
        var file = new ByteWriter();
        for (int index = 0; index < magic.Length; index++)
        {
            file.WriteByte(magic[index]);
        }

        file.WriteInt16(asVersion);
        file.WriteInt32(HeaderBytes + body.Length + ChecksumBytes);
        file.WriteBytes(body.ToArray());
        file.WriteInt32(Checksum(file.ToArray(), file.Length));
        return file.ToArray();
    }

    public ByteReader Unwrap(byte[] file) => Unwrap(file, out _);

    /// <summary>Checks the wrapping, and returns a reader of the body.</summary>
    public ByteReader Unwrap(byte[] file, out int foundVersion)
    {
        BadDataException.Require(file.Length > 0, "it is empty");
        BadDataException.Require(Recognises(file), "it is not an EmgForce " + kind);
        BadDataException.Require(file.Length >= HeaderBytes + ChecksumBytes, "it is cut off");
        var header = new ByteReader(file, magic.Length, HeaderBytes - magic.Length);
        foundVersion = header.ReadUInt16();
        int length = header.ReadInt32();
        BadDataException.Require(length <= file.Length, "it is cut off");

        // The checksum goes first, so that a flipped bit is not mistaken for a newer version.
        int checkedBytes = file.Length - ChecksumBytes;
        int checksum = new ByteReader(file, checkedBytes, ChecksumBytes).ReadInt32();
        bool whole = length == file.Length && checksum == Checksum(file, checkedBytes);
        BadDataException.Require(whole && foundVersion > 0, "it is damaged (its checksum does not match)");
        if (foundVersion > version)
        {
            throw new BadDataException(
                "it has format version " + foundVersion + ", newer than the " + version + " that this release reads");
        }

        return new ByteReader(file, HeaderBytes, checkedBytes - HeaderBytes, keepAlive);
    }

    private int Checksum(byte[] bytes, int count)
    {
        int crc = 0;
        for (int at = 0; at < count; at += ByteReader.KeepAliveBytes)
        {
            crc = Crc32.Append(crc, bytes, at, count - at < ByteReader.KeepAliveBytes ? count - at : ByteReader.KeepAliveBytes);
            keepAlive?.Serve();
        }

        return crc;
    }
}
