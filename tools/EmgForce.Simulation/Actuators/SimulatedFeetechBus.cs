using EmgForce.Devices.Actuators;

namespace EmgForce.Simulation.Actuators;

/// <summary>Feetech's protocol on one wire, with an STS servo per joint.</summary>
[Simulates(ActuatorKind.Feetech)]
internal sealed class SimulatedFeetechBus : SimulatedSerialLimb
{
    private const int Broadcast = 0xFE;

    /// <summary>The longest that a servo can be set to.</summary>
    private const int ReturnDelayUs = 508;

    private readonly List<byte> _packet = [];

    public SimulatedFeetechBus(LimbSetup setup, VirtualClock clock)
        : base(setup, clock) => Servos = [.. Joints.Select((_, index) => new SimulatedFeetech(this, index))];

    public IReadOnlyList<SimulatedFeetech> Servos { get; }

    /// <summary>A whole packet from its instruction or error byte, and its parameters.</summary>
    public static byte[] Frame(int id, byte[] body) =>
        [0xFF, 0xFF, (byte)id, (byte)(body.Length + 1), .. body, (byte)~(id + body.Length + 1 + body.Sum(value => value))];

    protected override void Take(byte value)
    {
        _packet.Add(value);
        if (_packet is [not 0xFF] or [_, not 0xFF] or [_, _, _, < 2])
        {
            Violate(LimbViolation.BadPacket);
            _packet.Clear();
        }
        else if (_packet.Count > 4 && _packet.Count == 4 + _packet[3])
        {
            MoveTo(ByteAtUs);
            byte[] body = [.. _packet[4..^1]];
            if (Frame(_packet[2], body)[^1] == value)
            {
                Obey(_packet[2], body);
            }
            else
            {
                Violate(LimbViolation.BadChecksum);
            }

            _packet.Clear();
        }
    }

    private protected override void PowerOn() => Servos.Where((_, index) => IsFaulty(index)).ToList().ForEach(servo => servo.Boot());

    private protected override void Move(double seconds)
    {
        foreach (SimulatedFeetech servo in Servos)
        {
            servo.Move(seconds);
        }
    }

    private void Obey(int id, byte[] body)
    {
        switch (body)
        {
            case [0x01]:
                Answer(id, _ => []);
                break;
            case [0x02, byte address, byte size]:
                Answer(id, servo => servo.Read(address, size));
                break;
            case [0x03, byte address, _, ..]:
                Find(id)?.Write(address, body.AsSpan(2));
                Answer(id, _ => []);
                break;
            case [0x82, byte address, byte size, _, ..] when id == Broadcast:
                // Taken to be as strict as a Dynamixel: each waits for the reply of the one before it.
                foreach (byte asked in body[3..].TakeWhile(each => Find(each) is not null))
                {
                    Answer(asked, servo => servo.Read(address, size));
                }

                break;
            case [0x83, byte address, byte size, _, ..] when id == Broadcast && (body.Length - 3) % (size + 1) == 0:
                foreach (byte[] entry in body[3..].Chunk(size + 1))
                {
                    Find(entry[0])?.Write(address, entry.AsSpan(1));
                }

                break;
            default:
                Violate(LimbViolation.BadPacket);
                break;
        }
    }

    private SimulatedFeetech? Find(int id) => Servos.FirstOrDefault(servo => servo.Id == id && servo.Listening);

    private void Answer(int id, Func<SimulatedFeetech, byte[]> data)
    {
        if (Find(id) is { } servo)
        {
            Reply(Frame(id, [servo.Errors, .. data(servo)]), ReturnDelayUs);
        }
    }
}
