using EmgForce.Devices.Actuators.ServoBus;

namespace EmgForce.Devices.Actuators.Feetech;

/// <summary>
/// A reply is framed like a request, with an error byte for its instruction. Only its size tells it from an echo, and no request
/// of ours has as many parameters as its reply.
/// </summary>
internal sealed class StsReader() : ReplyReader(Framing, StsAddress.ReportSize)
{
    private const int Framing = 6, ErrorAt = 4;

    public override int Next(int id, int seed)
    {
        byte[] bytes = Bytes;
        int size = ExpectedSize, at = At, last = Count - Framing - size;
        for (int stop = at + BytesPerSearch; at <= last && at < stop; at++)
        {
            if (bytes[at + 2] != id || bytes[at + 3] != size + 2 || (bytes[at] & bytes[at + 1]) != 0xFF)
            {
                continue;
            }

            int end = at + Framing + size;
            if ((StsPacket.Sum(bytes, at + 2, end) & 0xFF) != 0xFF)
            {
                At = at + 1;
                return Searching;
            }

            Error = bytes[at + ErrorAt];
            DataAt = at + ErrorAt + 1;
            DataSize = size;
            At = end;
            return Found;
        }

        At = at;
        return at > last ? Exhausted : Searching;
    }
}
