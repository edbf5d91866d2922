using EmgForce.Devices.Actuators.ServoBus;

namespace EmgForce.Devices.Actuators.Dynamixel;

/// <summary>An instruction packet of Protocol 2.0.</summary>
internal sealed class Packet : RequestPacket
{
    private const int InstructionAt = 7, GoalsAt = 12;

    private bool _mayNeedStuffing;
    private bool _holdsGoals;

    // The head of a packet of goals depends only on its length, so the last one's CRC is kept.
    private int _goalsLength;
    private int _goalsHeadCrc;

    public Packet()
    {
        Bytes[0] = Bytes[1] = 0xFF;
        Bytes[2] = 0xFD;
    }

    public void Begin(int id, Instruction instruction)
    {
        Bytes[4] = (byte)id;
        Bytes[InstructionAt] = (byte)instruction;
        Length = InstructionAt + 1;
        _mayNeedStuffing = _holdsGoals = false;
    }

    public override void BeginPoll()
    {
        Begin(Broadcast, Instruction.SyncRead);
        Put((int)Address.Report | (StatusReader.SeededSize << 16), 4);
    }

    /// <summary>Begins a sync write of goals, whose head needs no stuffing.</summary>
    public override void BeginGoals()
    {
        Length = GoalsAt;
        if (_holdsGoals)
        {
            return;
        }

        byte[] bytes = Bytes;
        bytes[4] = Broadcast;
        bytes[InstructionAt] = (byte)Instruction.SyncWrite;
        bytes[InstructionAt + 1] = (byte)Address.GoalPosition;
        bytes[InstructionAt + 3] = 4;
        bytes[InstructionAt + 2] = bytes[InstructionAt + 4] = 0;
        _holdsGoals = true;
        _mayNeedStuffing = false;
    }

    /// <summary>Appends from 1 to 4 bytes, little-endian.</summary>
    public void Put(int value, int size)
    {
        byte[] bytes = Bytes;
        int at = Length;
        Length = at + size;
        bytes[at] = (byte)value;
        if (size > 1)
        {
            bytes[at + 1] = (byte)(value >> 8);
            bytes[at + 2] = (byte)(value >> 16);
            bytes[at + 3] = (byte)(value >> 24);
        }

        if ((value & 0xFF) == 0xFD || value < 0 || value >= 0xFD00)
        {
            _mayNeedStuffing = true;
        }
    }

    /// <summary>One servo's part of a sync write. An ID is never FD or FF, so only the goal can need stuffing.</summary>
    public override void PutGoal(int id, int goal)
    {
        byte[] bytes = Bytes;
        int at = Length;
        Length = at + 5;
        bytes[at] = (byte)id;
        bytes[at + 1] = (byte)goal;
        bytes[at + 2] = (byte)(goal >> 8);
        if (goal >> 16 == 0)
        {
            bytes[at + 3] = 0;
            bytes[at + 4] = 0;
            return;
        }

        bytes[at + 3] = (byte)(goal >> 16);
        bytes[at + 4] = (byte)(goal >> 24);
        _mayNeedStuffing = true;
    }

    /// <summary>Doubles the FD of each FF FF FD, so that the parameters cannot pass for a header.</summary>
    public override void Stuff()
    {
        byte[] bytes = Bytes;
        for (int at = _mayNeedStuffing ? Length - 1 : 0; at >= InstructionAt + 2; at--)
        {
            if (bytes[at] == 0xFD && (bytes[at - 1] & bytes[at - 2]) == 0xFF)
            {
                System.Array.Copy(bytes, at, bytes, at + 1, Length++ - at);
            }
        }

        _mayNeedStuffing = false;
    }

    /// <summary>Stuffs, unless that was done in an earlier step, and adds the length and the CRC.</summary>
    public override void Seal()
    {
        if (_mayNeedStuffing)
        {
            Stuff();
        }

        byte[] bytes = Bytes;
        int at = Length;
        bytes[5] = (byte)(at - 5);
        if (_holdsGoals && at != _goalsLength)
        {
            _goalsLength = at;
            _goalsHeadCrc = Crc16.Append(Crc16.OfHeader, bytes, 4, GoalsAt);
        }

        int crc = _holdsGoals ? Crc16.Append(_goalsHeadCrc, bytes, GoalsAt, at) : Crc16.Append(Crc16.OfHeader, bytes, 4, at);
        bytes[at] = (byte)crc;
        bytes[at + 1] = (byte)(crc >> 8);
        Length = at + 2;
    }
}
