namespace EmgForce.Devices.Imu;

/// <summary>
/// One bus call that brings a status byte and the samples behind it. The status shows whether the chip has measured
/// since the last call, so a reset or sleeping chip is noticed at no extra cost.
/// </summary>
/// <param name="port">The chip.</param>
/// <param name="statusRegister">With whatever flag makes the chip step through its addresses.</param>
/// <param name="count">Bytes, the status included.</param>
/// <param name="freshBit">Set in the status by a new sample.</param>
/// <param name="clearBits">Never set in the status of a chip in our configuration.</param>
/// <param name="triples">Where the samples lie.</param>
internal sealed class Burst(RegisterPort port, int statusRegister, int count, int freshBit, int clearBits, Triple[] triples)
{
    private readonly int _statusMask = freshBit | clearBits;

    /// <summary>False, with the reading untouched, unless the chip gave a new sample.</summary>
    public bool ReadInto(int[] reading)
    {
        if (!port.Read(statusRegister, count))
        {
            return false;
        }

        byte[] bytes = port.Bytes;
        int first = port.First;
        int status = bytes[first];
        if ((status & _statusMask) != freshBit || (status == 0xFF && AllOnes(bytes, first)))
        {
            return false;
        }

        foreach (Triple triple in triples)
        {
            triple.Scale(bytes, first, reading);
        }

        return true;
    }

    private bool AllOnes(byte[] bytes, int first)
    {
        for (int index = 1; index < count; index++)
        {
            if (bytes[first + index] != 0xFF)
            {
                return false;
            }
        }

        return true;
    }
}
