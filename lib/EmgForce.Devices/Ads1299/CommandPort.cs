using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Ads1299;

/// <summary>Opcodes and single registers on one chip select, one transfer each.</summary>
internal sealed class CommandPort(ISpiDevice device)
{
    private readonly byte[] _command = new byte[3];
    private readonly byte[] _reply = new byte[3];

    public void Send(Opcode opcode) => Exchange((int)opcode, 0, 1);

    public void Write(Register register, int value) => Exchange((int)Opcode.WriteRegister + (int)register, value, 3);

    public int Read(Register register)
    {
        Exchange((int)Opcode.ReadRegister + (int)register, 0, 3);
        return _reply[2];
    }

    // The middle byte, the number of registers less one, stays 0.
    private void Exchange(int opcode, int value, int count)
    {
        _command[0] = (byte)opcode;
        _command[2] = (byte)value;
        device.Transfer(_command, _reply, 0, count);
    }
}
