using EmgForce.Devices.Actuators.ServoBus;

namespace EmgForce.Devices.Actuators.Feetech;

/// <summary>FF FF, ID, length, instruction, address, parameters, and the inverted sum of all but the first two.</summary>
internal sealed class StsPacket : RequestPacket
{
    private const int Read = 0x02, Write = 0x03, SyncRead = 0x82, SyncWrite = 0x83;
    private const int IdAt = 2, LengthAt = 3, InstructionAt = 4, AddressAt = 5;

    public StsPacket() => Bytes[0] = Bytes[1] = 0xFF;

    public void BeginRead(int id, int address, int size)
    {
        Begin(id, Read, address);
        PutByte(size);
    }

    public void BeginWrite(int id, int address) => Begin(id, Write, address);

    public override void BeginPoll()
    {
        Begin(Broadcast, SyncRead, StsAddress.TorqueLimit);
        PutByte(StsAddress.ReportSize);
    }

    public override void BeginGoals()
    {
        Begin(Broadcast, SyncWrite, StsAddress.Goal);
        PutByte(2);
    }

    public override void PutGoal(int id, int goal)
    {
        PutByte(id);
        PutWord(goal);
    }

    public void PutByte(int value) => Bytes[Length++] = (byte)value;

    /// <summary>The driver sends no negative number, so the sign bit is not needed.</summary>
    public void PutWord(int value)
    {
        Bytes[Length] = (byte)value;
        Bytes[Length + 1] = (byte)(value >> 8);
        Length += 2;
    }

    public override void Seal()
    {
        Bytes[LengthAt] = (byte)(Length - LengthAt);
        PutByte(~Sum(Bytes, IdAt, Length));
    }

    public static int Sum(byte[] bytes, int from, int to)
    {
        int sum = 0;
        for (; from < to; from++)
        {
            sum += bytes[from];
        }

        return sum;
    }

    private void Begin(int id, int instruction, int address)
    {
        Bytes[IdAt] = (byte)id;
        Bytes[InstructionAt] = (byte)instruction;
        Bytes[AddressAt] = (byte)address;
        Length = AddressAt + 1;
    }
}
