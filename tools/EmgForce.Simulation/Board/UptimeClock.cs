using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Board;

/// <summary>The clock that the firmware reads.</summary>
internal sealed class UptimeClock(VirtualClock clock) : IClock
{
    /// <summary>Stands for a processor that has already run this long. Reboot after setting it.</summary>
    public long LeadUs { get; set; }

    public long NowUs() => clock.NowUs() + LeadUs;
}
