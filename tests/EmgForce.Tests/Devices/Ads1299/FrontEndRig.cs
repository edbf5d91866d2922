using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Simulation;
using EmgForce.Simulation.Chips;
using EmgForce.Tests.Simulation.Chips;

namespace EmgForce.Tests.Devices.Ads1299;

/// <summary>The driver on simulated chips whose electrodes play seeded counts that span the whole range.</summary>
internal sealed class FrontEndRig
{
    private const int FrameAt = 5;

    private readonly byte[] _frames = new byte[FrameAt + Ads1299Driver.MaxFrameBytes];
    private readonly int _channels;

    public FrontEndRig(
        int channels, ChipOptions options = null, bool chained = false, bool hasResetPin = true,
        int[] pairInputs = null, Func<long, int, int> counts = null)
    {
        _channels = channels;
        Electrodes = new ScriptedElectrodes((index, channel) => (counts ?? Count)(index, channel) * FrontEnd.VoltsPerCount);
        FrontEnd = new SimulatedFrontEnd(Clock, Electrodes, channels, options ?? new ChipOptions(), chained);
        ISpiDevice[] selects = [.. FrontEnd.ChipSelects().Select((chip, select) => new Wire(this, chip, select))];
        IOutputPin reset = hasResetPin ? FrontEnd.Reset : null;
        Driver = new Ads1299Driver(selects, FrontEnd.DataReady, reset, Clock, FrontEnd.IsDaisyChained, pairInputs);
    }

    public VirtualClock Clock { get; } = new();

    public ScriptedElectrodes Electrodes { get; }

    public SimulatedFrontEnd FrontEnd { get; }

    public Ads1299Driver Driver { get; }

    public int Transfers { get; private set; }

    public int TransferUs { get; init; }

    /// <summary>Alters each byte to the chip, given the transfer's opcode and the byte's position.</summary>
    public Func<int, int, int, int> Mosi { get; init; }

    /// <summary>Alters each byte from the chip, given the chip select.</summary>
    public Func<int, int, int> Miso { get; set; }

    public int LeadOffMask => Driver.LeadOffMask(_frames, FrameAt);

    public static int Count(long index, int channel) => index switch
    {
        0 => 0x7FFFFF - channel,
        1 => -0x800000 + channel,
        _ => (int)((index * 16 + channel) * 2_654_435_761) >> 8,
    };

    public FrontEndRig BringUp(
        int rateHz = 1000, int? channels = null, InputMode input = InputMode.Electrodes, bool continuous = false)
    {
        Driver.Start(rateHz, channels ?? _channels, input, continuous);
        while (Driver.State == FrontEndState.Starting)
        {
            Clock.AdvanceTo(Driver.WakeAtUs);
            int before = Transfers;
            Assert.IsTrue(Driver.Step());
            Assert.IsLessThanOrEqualTo(FrontEnd.ChipSelects().Length, Transfers - before);
        }

        return this;
    }

    public bool ReadNext()
    {
        Clock.AdvanceTo(FrontEnd.NextFrameAtUs);
        return Driver.IsFrameReady() && Driver.ReadFrame(_frames, FrameAt);
    }

    public int Sample(int channel)
    {
        int at = FrameAt + Driver.SampleOffset(channel);
        return (sbyte)_frames[at] << 16 | _frames[at + 1] << 8 | _frames[at + 2];
    }

    public void AssertReplays(int frames)
    {
        Assert.AreEqual(FrontEndFault.None, Driver.Failure.Fault);
        for (int index = 0; index < frames; index++)
        {
            Assert.IsTrue(ReadNext());
            Assert.IsFalse(Driver.IsFrameReady());
            for (int channel = 0; channel < Driver.Channels; channel++)
            {
                Assert.AreEqual(Count(index, channel), Sample(channel));
            }
        }
    }

    private sealed class Wire(FrontEndRig rig, ISpiDevice chip, int select) : ISpiDevice
    {
        public void Transfer(byte[] write, byte[] read, int readOffset, int count)
        {
            rig.Transfers++;
            rig.Clock.Advance(rig.TransferUs);
            chip.Transfer(rig.Mosi == null ? write : Altered(write), read, readOffset, count);
            for (int i = readOffset; rig.Miso != null && i < readOffset + count; i++)
            {
                read[i] = (byte)rig.Miso(select, read[i]);
            }
        }

        private byte[] Altered(byte[] write) => [.. write.Select((value, at) => (byte)rig.Mosi(write[0], at, value))];
    }
}
