using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Devices.Buses;
using EmgForce.Simulation;
using EmgForce.Tests.Control.Linking;

namespace EmgForce.Fuzz.Targets;

/// <summary>The stored form of a board. One that is read must boot and run, on hardware that has every pin and no chip.</summary>
internal sealed class BoardFileTarget() : Target("board-file", "EmgForce.Control", "EmgForce.Devices", "EmgForce.Binary")
{
    private const int Steps = 300, StepUs = 2000;

    public override IEnumerable<byte[]> Seeds() => BoardCatalog.Names.Select(name => BoardFile.Write(BoardCatalog.Load(name).Setup));

    public override void Mend(byte[] input) => MendEnvelope(input);

    public override bool Accepts(byte[] input, string path)
    {
        BoardSetup setup;
        try
        {
            setup = BoardFile.Read(input);
        }
        catch (BadDataException)
        {
            return false;
        }

        // Only optional sections may be left out of a rewritten file.
        new Envelope("EMGB", Sections.Version, "board file").Unwrap(input, out int version);
        Assert.IsTrue(version == Sections.Version || input.SequenceEqual(BoardFile.Write(setup)));
        var clock = new VirtualClock();
        Device device = EmgForce.Control.Firmware.Boot(setup, new BareHardware(clock));
        for (int step = 0; step < Steps; step++)
        {
            device.Step();
            clock.Advance(StepUs);
        }

        return true;
    }

    // A level that stays high is an H-bridge's brake.
    private sealed class RestingOutput(int periodUs) : IPwmOutput
    {
        public void SetPulse(int widthUs) => Assert.IsTrue(widthUs == 0 || widthUs == periodUs, "An actuator got a pulse.");
    }

    private sealed class BareHardware(IClock clock)
        : IHardware, ISpiDevice, II2cDevice, ISerialLine, IInputPin, IOutputPin, IAnalogInput
    {
        public IClock Clock => clock;

        public IStorage Storage { get; } = new Flash();

        public IChecksum Checksum { get; } = new ManagedChecksum();

        public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode) => this;

        public II2cDevice OpenI2c(I2cBus bus, int address) => this;

        public ISerialLine OpenSerial(Uart uart) => this;

        public IInputPin OpenInput(int pin, bool pullUp) => this;

        public IOutputPin OpenOutput(int pin, bool high) => this;

        public IPwmOutput OpenPwm(int pin, int frequencyHz) => new RestingOutput(1_000_000 / frequencyHz);

        public IAnalogInput OpenAnalog(int pin) => this;

        public bool Transfer(byte[] write, int writeCount, byte[] read, int readCount) => false;

        public int Read(byte[] bytes, int offset, int count) => 0;

        public bool IsHigh() => false;

        public int ReadMillivolts() => 2000;

        public void Transfer(byte[] write, byte[] read, int readOffset, int count)
        {
        }

        public void Write(byte[] bytes, int offset, int count)
        {
        }

        public void Write(bool high)
        {
        }
    }
}
