using EmgForce.Simulation.Chips;

namespace EmgForce.Tests.Simulation.Chips;

/// <summary>Gives each sample by index and channel, and insists on being asked once for each, in order.</summary>
internal sealed class ScriptedElectrodes(Func<long, int, double> voltsAt) : IElectrodes
{
    private long _next;

    public int LiftedMask { get; set; }

    public void Sample(long index, int rateHz, Span<double> volts)
    {
        Assert.IsTrue(index == 0 || index == _next, "A conversion was skipped or repeated.");
        _next = index + 1;
        for (int channel = 0; channel < volts.Length; channel++)
        {
            volts[channel] = voltsAt(index, channel);
        }
    }
}
