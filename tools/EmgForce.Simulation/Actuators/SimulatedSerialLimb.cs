using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Actuators;

/// <summary>Actuators on a half-duplex line, where a byte sent while one of them replies is a collision.</summary>
internal abstract class SimulatedSerialLimb : SimulatedLimb
{
    private readonly SimulatedUart _uart;
    private double _replyEndsAtUs;

    protected SimulatedSerialLimb(LimbSetup setup, VirtualClock clock)
        : base(setup, clock)
    {
        _uart = new SimulatedUart(clock, setup.Uart!.Baud);
        _uart.BeforeUse = () =>
        {
            Calls++;
            Listen();
        };
    }

    /// <summary>Changes each reply on its way, as noise would.</summary>
    public Func<byte[], byte[]>? Noise { get; set; }

    /// <summary>When the byte being taken arrived. Call <c>MoveTo</c> with it before acting on a packet.</summary>
    protected double ByteAtUs { get; private set; }

    public override ISerialLine OpenSerial() => _uart;

    protected abstract void Take(byte value);

    /// <summary>Replies after a delay from the request, or from the end of another's reply to it.</summary>
    protected void Reply(byte[] bytes, double delayUs) =>
        _replyEndsAtUs = _uart.Answer(Noise?.Invoke(bytes) ?? bytes, Math.Max(TimeUs, _replyEndsAtUs) + delayUs);

    private protected override void CatchUp()
    {
        Listen();
        base.CatchUp();
    }

    private void Listen()
    {
        while (_uart.TryTake(out byte value, out double atUs))
        {
            if (atUs - _uart.ByteUs < _replyEndsAtUs)
            {
                Violate(LimbViolation.BusCollision);
                continue;
            }

            ByteAtUs = atUs;
            Take(value);
        }

        if (_uart.BlockedWrites > 0)
        {
            Violate(LimbViolation.UartBlocked);
        }
    }
}
