namespace EmgForce.Devices.Imu;

/// <summary>
/// One bus call that brings a status byte and the samples beside it. The status shows whether the chip has measured
/// since the last call, so a reset or sleeping chip is noticed at no extra cost.
/// </summary>
/// <param name="port">The chip.</param>
/// <param name="firstRegister">With whatever flag makes the chip step through its addresses.</param>
/// <param name="count">Bytes, the status included.</param>
/// <param name="freshBit">Set in the status by a new sample.</param>
/// <param name="clearBits">Never set in the status of a chip in our configuration.</param>
/// <param name="statusAt">Where the status lies in the port's bytes.</param>
internal abstract class Burst(
    RegisterPort port, int firstRegister, int count, int freshBit, int clearBits, int statusAt = RegisterPort.First)
{
    /// <summary>Where the second byte lies.</summary>
    protected const int Data = RegisterPort.First + 1;

    // A sample with its sign bit flipped is never negative, so scaling it needs no sign extension, only an offset after.
    // A full scale is the reading's units in 32,768 counts; under 2^15, so that the product fits.
    protected const int SignBit = 0x8000;
    protected const int Half = 1 << 14;

    /// <summary>The next of the same reading.</summary>
    public Burst? Next;

    private readonly byte[] _bytes = port.Bytes;
    private readonly int _statusMask = freshBit | clearBits;

    /// <summary>False, with the reading untouched, unless the chip gave a new sample.</summary>
    public bool ReadInto(int[] reading)
    {
        byte[] bytes = _bytes;
        if (!port.Read(firstRegister, count) || (bytes[statusAt] & _statusMask) != freshBit
            || (bytes[RegisterPort.First] == 0xFF && AllOnes(bytes)))
        {
            return false;
        }

        Scale(bytes, reading);
        return true;
    }

    protected abstract void Scale(byte[] bytes, int[] reading);

    private bool AllOnes(byte[] bytes)
    {
        for (int index = 1; index < count; index++)
        {
            if (bytes[RegisterPort.First + index] != 0xFF)
            {
                return false;
            }
        }

        return true;
    }
}
