using EmgForce.Devices.Actuators;

namespace EmgForce.Simulation.Actuators;

/// <summary>Protocol 2.0 on one wire, with an X-series servo per joint.</summary>
[Simulates(ActuatorKind.Dynamixel)]
internal sealed class SimulatedDynamixelBus : SimulatedSerialLimb
{
    private const int Broadcast = 0xFE;
    private static readonly byte[] Header = [0xFF, 0xFF, 0xFD, 0x00];

    private readonly List<byte> _packet = [];

    public SimulatedDynamixelBus(LimbSetup setup, VirtualClock clock)
        : base(setup, clock) => Servos = [.. Joints.Select((_, index) => new SimulatedDynamixel(this, index))];

    public IReadOnlyList<SimulatedDynamixel> Servos { get; }

    /// <summary>A whole packet from its instruction and parameters.</summary>
    public static byte[] Frame(int id, IEnumerable<byte> body)
    {
        List<byte> stuffed = [];
        foreach (byte value in body)
        {
            stuffed.Add(value);
            if (stuffed is [.., 0xFF, 0xFF, 0xFD])
            {
                stuffed.Add(0xFD);
            }
        }

        byte[] packet = [.. Header, (byte)id, .. BitConverter.GetBytes((ushort)(stuffed.Count + 2)), .. stuffed];
        return [.. packet, .. BitConverter.GetBytes(Crc(packet))];
    }

    protected override void Take(byte value)
    {
        _packet.Add(value);
        if (_packet.Count <= Header.Length && value != Header[_packet.Count - 1])
        {
            Violate(LimbViolation.BadPacket);
            _packet.Clear();
        }
        else if (_packet.Count > 7 && _packet.Count >= 7 + _packet[5] + (_packet[6] << 8))
        {
            MoveTo(ByteAtUs);
            Check([.. _packet]);
            _packet.Clear();
        }
    }

    private protected override void PowerOn()
    {
        foreach (SimulatedDynamixel servo in Servos.Where((_, index) => IsFaulty(index)))
        {
            servo.Boot();
        }
    }

    private protected override void Move(double seconds)
    {
        foreach (SimulatedDynamixel servo in Servos)
        {
            servo.Move(seconds);
        }
    }

    private static ushort Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0;
        foreach (byte value in bytes)
        {
            for (int bit = 7; bit >= 0; bit--)
            {
                crc = (crc << 1) ^ ((((crc >> 15) ^ (value >> bit)) & 1) * 0x8005);
            }
        }

        return (ushort)crc;
    }

    private void Check(byte[] packet)
    {
        if (packet.Length < 10 || Crc(packet.AsSpan(..^2)) != BitConverter.ToUInt16(packet, packet.Length - 2))
        {
            Violate(LimbViolation.BadChecksum);
            Answer(Find(packet[4]), DynamixelError.Crc, []);
            return;
        }

        List<byte> body = [];
        for (int at = 7; at < packet.Length - 2; at++)
        {
            body.Add(packet[at]);
            if (at >= 9 && packet.AsSpan(at - 2, 3) is [0xFF, 0xFF, 0xFD] && packet[++at] != 0xFD)
            {
                Violate(LimbViolation.BadPacket);
                return;
            }
        }

        // The manual does not say whether a packet to another ID feeds a watchdog, so here it does not.
        foreach (SimulatedDynamixel servo in Servos.Where(servo => servo.Listening
            && (packet[4] == Broadcast || packet[4] == servo.Id)))
        {
            servo.Feed();
        }

        Obey(packet[4], [.. body]);
    }

    private void Obey(int id, byte[] body)
    {
        SimulatedDynamixel? servo = Find(id);
        int address = body.Length >= 3 ? BitConverter.ToUInt16(body, 1) : 0;
        int size = body.Length >= 5 ? BitConverter.ToUInt16(body, 3) : 0;
        switch (body)
        {
            case [0x01]:
                Answer(servo, DynamixelError.None, servo is null ? [] : [.. servo.Read(0, 2)!, .. servo.Read(6, 1)!]);
                break;
            case [0x02, _, _, _, _]:
                AnswerRead(servo, address, size);
                break;
            case [0x03, _, _, _, ..]:
                Answer(servo, servo?.Write(address, body.AsSpan(3)) ?? DynamixelError.None, []);
                break;
            case [0x08]:
                Answer(servo, DynamixelError.None, []);
                servo?.Boot();
                break;
            case [0x82, _, _, _, _, _, ..] when id == Broadcast:
                // Each waits for the reply of the one before it.
                foreach (SimulatedDynamixel? asked in body[5..].Select(each => Find(each)).TakeWhile(each => each is not null))
                {
                    AnswerRead(asked, address, size);
                }

                break;
            case [0x83, _, _, _, _, _, ..] when id == Broadcast && (body.Length - 5) % (size + 1) == 0:
                foreach (byte[] entry in body[5..].Chunk(size + 1))
                {
                    Find(entry[0])?.Write(address, entry.AsSpan(1));
                }

                break;
            default:
                Violate(LimbViolation.BadPacket);
                Answer(servo, DynamixelError.Instruction, []);
                break;
        }
    }

    private SimulatedDynamixel? Find(int id) => Servos.FirstOrDefault(servo => servo.Id == id && servo.Listening);

    private void AnswerRead(SimulatedDynamixel? servo, int address, int size)
    {
        byte[]? data = servo?.Read(address, size);
        Answer(servo, data is null ? DynamixelError.Access : DynamixelError.None, data ?? []);
    }

    private void Answer(SimulatedDynamixel? servo, DynamixelError error, byte[] data)
    {
        if (servo is not null)
        {
            Reply(Frame(servo.Id, [0x55, (byte)((int)error | (servo.Alert ? 0x80 : 0)), .. data]), servo.ReturnDelayUs);
        }
    }
}
