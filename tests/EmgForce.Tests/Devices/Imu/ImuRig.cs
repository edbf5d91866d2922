using EmgForce.Binary;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;
using EmgForce.Simulation;
using EmgForce.Simulation.Imu;

namespace EmgForce.Tests.Devices.Imu;

/// <summary>A board with nothing on it but an IMU, which feels whatever the test sets.</summary>
internal sealed class ImuRig : IHardware, IMotion
{
    public const int HopUs = 25_000;

    public ImuRig(ImuKind kind, bool spi, Action<ImuSetup> describe = null)
    {
        Chip = SimulatedImu.Create(Setup(kind, spi), Time, this);
        Described = Setup(kind, spi);
        describe?.Invoke(Described);
    }

    public VirtualClock Time { get; } = new();

    public SimulatedImu Chip { get; }

    public ImuSetup Described { get; }

    public IImu Driver => field ??= Imus.Open(Described, this);

    public double[] Felt { get; set; } = [0.25, -0.5, 1, 100, -250, 30, 0.2, -0.1, -0.4];

    /// <summary>Returns true to swallow a write, given its register.</summary>
    public Predicate<int> LosesWrite { get; set; } = _ => false;

    public IClock Clock => Time;

    public IStorage Storage => throw new NotSupportedException();

    public IChecksum Checksum => throw new NotSupportedException();

    public static ImuSetup Setup(ImuKind kind, bool spi) => new()
    {
        Kind = kind,
        Spi = spi ? new SpiBus() : null,
        I2c = spi ? null : new I2cBus(),
        Select = spi ? 5 : kind == ImuKind.Lsm9Ds1 ? 0x6B : 0x68,
        MagnetometerSelect = kind != ImuKind.Lsm9Ds1 ? Pin.None : spi ? 4 : 0x1E,
    };

    /// <summary>Steps as the loop does once a hop, and gives the number of bus calls.</summary>
    public int Hop(int hopUs = HopUs)
    {
        IImu driver = Driver;
        Time.Advance(hopUs);
        long before = Chip.BusCalls;
        for (bool more = true; more;)
        {
            long beforeStep = Chip.BusCalls;
            more = driver.Step(Time.NowUs());
            Assert.IsLessThanOrEqualTo(1, Chip.BusCalls - beforeStep);
        }

        return (int)(Chip.BusCalls - before);
    }

    public int Run(double seconds) => Enumerable.Range(0, (int)(seconds * 1e6 / HopUs)).Sum(_ => Hop());

    public ImuRig Started()
    {
        Run(0.3);
        Assert.AreEqual(ImuState.Running, Driver.State);
        return this;
    }

    public void Read(Span<double> nine) => Felt.CopyTo(nine);

    public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode) => Chip.OpenSpi(selectPin, clockHz, mode);

    public II2cDevice OpenI2c(I2cBus bus, int address) => new Wire(this, Chip.OpenI2c(address));

    public ISerialLine OpenSerial(Uart uart) => throw new NotSupportedException();

    public IInputPin OpenInput(int pin, bool pullUp) => throw new NotSupportedException();

    public IOutputPin OpenOutput(int pin, bool high) => throw new NotSupportedException();

    public IPwmOutput OpenPwm(int pin, int frequencyHz) => throw new NotSupportedException();

    public IAnalogInput OpenAnalog(int pin) => throw new NotSupportedException();

    private sealed class Wire(ImuRig rig, II2cDevice chip) : II2cDevice
    {
        public bool Transfer(byte[] write, int writeCount, byte[] read, int readCount) =>
            chip is not null
            && ((readCount == 0 && rig.LosesWrite(write[0])) || chip.Transfer(write, writeCount, read, readCount));
    }
}
