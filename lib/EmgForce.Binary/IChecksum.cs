namespace EmgForce.Binary;

/// <summary>
/// CRC-32 as in zlib. A platform supplies its native one, since the managed one costs 22 IL instructions a byte.
/// </summary>
public interface IChecksum
{
    int Compute(byte[] bytes, int offset, int count);
}

public sealed class ManagedChecksum : IChecksum
{
    public int Compute(byte[] bytes, int offset, int count) => Crc32.Append(0, bytes, offset, count);
}
