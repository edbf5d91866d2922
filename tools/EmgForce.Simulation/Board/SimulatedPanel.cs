using EmgForce.Control;
using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Board;

/// <summary>A processor's output, as seen from outside. It is low while the processor is in reset.</summary>
internal sealed class WatchedPin(IClock clock) : IOutputPin
{
    public bool High { get; private set; }

    public long Edges { get; private set; }

    public long LastEdgeUs { get; private set; } = long.MinValue / 2;

    public void Write(bool high)
    {
        if (high != High)
        {
            High = high;
            Edges++;
            LastEdgeUs = clock.NowUs();
        }
    }

    internal void Release() => High = false;
}

/// <summary>The button, the stop, the LED, the buzzer, the battery and the external watchdog.</summary>
internal sealed class SimulatedPanel : IAnalogInput
{
    public const int WatchdogUs = 150_000;

    private readonly PanelSetup _setup;
    private readonly IClock _clock;
    private readonly FaultSchedule _faults;

    internal SimulatedPanel(PanelSetup setup, IClock clock, FaultSchedule faults)
    {
        (_setup, _clock, _faults) = (setup, clock, faults);
        (Led, Buzzer, Heartbeat, Enable) = (new(clock), new(clock), new(clock), new(clock));
        BatteryMv = setup.BatteryWarnMv * 115 / 100;
    }

    public WatchedPin Led { get; }

    public WatchedPin Buzzer { get; }

    public WatchedPin Heartbeat { get; }

    /// <summary>What the processor asks for, ahead of the watchdog.</summary>
    public WatchedPin Enable { get; }

    /// <summary>The battery's voltage while no fault lowers it.</summary>
    public int BatteryMv { get; set; }

    /// <summary>The line behind the watchdog. A board without one is always enabled.</summary>
    public bool ActuatorsEnabled => (_setup.EnablePin == Pin.None || Enable.High)
        && (_setup.HeartbeatPin == Pin.None || _clock.NowUs() < WatchdogExpiresUs);

    internal long WatchdogExpiresUs => Heartbeat.LastEdgeUs + WatchdogUs;

    int IAnalogInput.ReadMillivolts()
    {
        int batteryMv = _faults.Has(FaultKind.BatteryEmpty) ? _setup.BatteryStopMv * 95 / 100
            : _faults.Has(FaultKind.BatteryLow) ? (_setup.BatteryWarnMv + _setup.BatteryStopMv) / 2
            : BatteryMv;
        return batteryMv * 1000 / _setup.BatteryMvPerVolt;
    }

    // A switch only ever pulls its pin to ground, so without the pull-up the pin stays low.
    internal IInputPin Button(bool pullUp) => new Switch(() => pullUp && !_faults.Has(FaultKind.Button));

    internal IInputPin Stop(bool pullUp) => new Switch(() => pullUp && _faults.Has(FaultKind.Stop));

    internal void ReleasePins()
    {
        Led.Release();
        Buzzer.Release();
        Heartbeat.Release();
        Enable.Release();
    }

    private sealed class Switch(Func<bool> isHigh) : IInputPin
    {
        public bool IsHigh() => isHigh();
    }
}
