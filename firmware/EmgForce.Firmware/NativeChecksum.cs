using System;
using EmgForce.Binary;
using NativeCrc32 = System.IO.Hashing.Crc32;

namespace EmgForce.Esp32;

internal sealed class NativeChecksum : IChecksum
{
    // Stored for the same reason as the clock's reading.
    private int _signed;

    public int Compute(byte[] bytes, int offset, int count)
    {
        // The ESP32's routine keeps offsets and lengths in 16 bits, and mishandles an empty span.
        _signed = count == 0 || offset + count > short.MaxValue
            ? Crc32.Append(0, bytes, offset, count)
            : (int)NativeCrc32.HashToUInt32(new SpanByte(bytes, offset, count));
        return _signed;
    }
}
