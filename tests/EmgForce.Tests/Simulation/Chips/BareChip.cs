using EmgForce.Simulation;
using EmgForce.Simulation.Chips;

namespace EmgForce.Tests.Simulation.Chips;

/// <summary>A simulated chip spoken to in raw bytes, with no driver.</summary>
internal sealed class BareChip
{
    public BareChip(double volts = 0.001, ChipOptions options = null)
    {
        Electrodes = new ScriptedElectrodes((index, _) => volts * (index + 1));
        Chip = new SimulatedAds1299(Clock, Electrodes, options ?? new ChipOptions());
    }

    public VirtualClock Clock { get; } = new();

    public ScriptedElectrodes Electrodes { get; }

    public SimulatedAds1299 Chip { get; }

    /// <summary>Sends each hexadecimal group as one transfer, and returns the last reply.</summary>
    public string Send(string transfers)
    {
        byte[] reply = [];
        foreach (byte[] bytes in transfers.Split(' ').Select(Convert.FromHexString))
        {
            reply = new byte[bytes.Length];
            Chip.Transfer(bytes, reply, 0, bytes.Length);
        }

        return Convert.ToHexString(reply);
    }

    public BareChip Awake()
    {
        Clock.Advance(140_000);
        Send("11");
        return this;
    }

    /// <summary>Converting at 1 kSPS on a settled reference, with channel 1 on its electrodes.</summary>
    public BareChip Converting(string extra = "00")
    {
        Awake().Send($"4300E0 410094 450060 {extra}");
        Clock.Advance(150_000);
        Send("08");
        return this;
    }

    /// <summary>Waits for the next frame and returns its first channel.</summary>
    public int NextSample()
    {
        Clock.AdvanceTo(Chip.NextFrameAtUs);
        return Convert.ToInt32(Send("12000000000000")[8..], 16) << 8 >> 8;
    }

    public void AssertViolations(params Violation[] expected) =>
        CollectionAssert.AreEqual(expected, Chip.Violations.ToArray(), string.Join(", ", Chip.Violations));
}
