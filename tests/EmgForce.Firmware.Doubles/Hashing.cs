namespace System.IO.Hashing;

internal static class Crc32
{
    public static uint HashToUInt32(SpanByte source)
    {
        Esp32Double.Require(source.FitsInt16 && !source.Bytes.IsEmpty, "The ESP32's CRC cannot take this span.");
        return (uint)EmgForce.Binary.Crc32.Append(0, source.Bytes.ToArray(), 0, source.Bytes.Length);
    }
}
