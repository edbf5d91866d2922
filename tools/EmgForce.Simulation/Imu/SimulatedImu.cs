using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;
using EmgForce.Simulation.Chips;

namespace EmgForce.Simulation.Imu;

/// <summary>The IMU that a board description names, at register level, powered up at the moment of its creation.</summary>
internal sealed class SimulatedImu
{
    private const int FastestSpiHz = 10_000_000;
    private const int I2cTimeoutUs = 1_000_000;

    private readonly Dictionary<int, RegisterChip> _chips = [];
    private readonly ViolationLog _violations = new();
    private readonly VirtualClock _clock;
    private readonly bool _onSpi;

    private SimulatedImu(VirtualClock clock, bool onSpi) => (_clock, _onSpi) = (clock, onSpi);

    public IReadOnlyList<Violation> Violations => _violations.Seen;

    public long BusCalls { get; private set; }

    public ImuFault Fault
    {
        get;
        set
        {
            if (field == ImuFault.Unplugged && value != field)
            {
                Reset();
            }

            field = value;
        }
    }

    /// <summary>With <see cref="ImuKind.None"/> it has no chip, and opens nothing.</summary>
    public static SimulatedImu Create(ImuSetup setup, VirtualClock clock, IMotion motion)
    {
        SimulatedImu imu = new(clock, onSpi: setup.Spi is not null);
        object[] arguments = [clock, motion, imu._violations];
        if (setup.Kind != ImuKind.None)
        {
            imu.Add(setup.Select, SimulatesAttribute.Create<RegisterChip>(setup.Kind, arguments));
        }

        if (Imus.Axes(setup) == ImuReading.Length)
        {
            imu.Add(setup.MagnetometerSelect, SimulatesAttribute.Create<RegisterChip>(setup.Kind, arguments, magnetometer: true));
        }

        return imu;
    }

    /// <summary>Null if that pin selects no part of this IMU.</summary>
    public ISpiDevice? OpenSpi(int selectPin, int clockHz, int mode) =>
        _onSpi && _chips.TryGetValue(selectPin, out RegisterChip? chip) ? new SpiPort(this, chip, clockHz, mode) : null;

    /// <summary>Null if no part of this IMU has that address.</summary>
    public II2cDevice? OpenI2c(int address) =>
        !_onSpi && _chips.TryGetValue(address, out RegisterChip? chip) ? new I2cPort(this, chip) : null;

    /// <summary>A dip in the supply: every register returns to its default, and nobody is told.</summary>
    public void Reset()
    {
        foreach (RegisterChip chip in _chips.Values)
        {
            chip.PowerUp(announced: false);
        }
    }

    /// <summary>The chip stops measuring, but still answers with its last sample.</summary>
    public void Sleep()
    {
        foreach (RegisterChip chip in _chips.Values)
        {
            chip.Sleep();
        }
    }

    private void Add(int select, RegisterChip chip)
    {
        _chips.Add(select, chip);
        chip.PowerUp(announced: true);
    }

    private sealed class SpiPort(SimulatedImu imu, RegisterChip chip, int clockHz, int mode) : ISpiDevice
    {
        public void Transfer(byte[] write, byte[] read, int readOffset, int count)
        {
            imu.BusCalls++;
            Span<byte> answer = read.AsSpan(readOffset, count);
            answer.Fill(imu.Fault == ImuFault.AllOnes ? byte.MaxValue : byte.MinValue);

            // These chips sample on the rising edge, which modes 0 and 3 share.
            if (clockHz > FastestSpiHz || mode is not (0 or 3))
            {
                imu._violations.Add(clockHz > FastestSpiHz ? Violation.ClockTooFast : Violation.WrongSpiMode);
            }
            else if (imu.Fault == ImuFault.None)
            {
                chip.Spi(write.AsSpan(0, count), answer);
            }
        }
    }

    private sealed class I2cPort(SimulatedImu imu, RegisterChip chip) : II2cDevice
    {
        public bool Transfer(byte[] write, int writeCount, byte[] read, int readCount)
        {
            imu.BusCalls++;
            switch (imu.Fault)
            {
                case ImuFault.None:
                    return chip.I2c(write.AsSpan(0, writeCount), read.AsSpan(0, readCount));
                case ImuFault.AllOnes:
                    read.AsSpan(0, readCount).Fill(byte.MaxValue);
                    return true;
                case ImuFault.BusStuck:
                    imu._clock.Advance(I2cTimeoutUs);
                    return false;
                default:
                    return false;
            }
        }
    }
}
