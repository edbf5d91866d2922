using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;

namespace EmgForce.Control;

public enum Platform
{
    Esp32,
    Linux,
}

public enum RuntimeProfile
{
    Stock,
    Accelerated,
}

/// <summary>All that the firmware knows of its board. The desktop validates a description and compiles it to this.</summary>
public sealed class BoardSetup
{
    public string Name = "";
    public Platform Platform;
    public RuntimeProfile Profile;
    public FrontEndSetup FrontEnd = new();
    public ImuSetup Imu = new();
    public LimbSetup Limb = new();
    public PanelSetup Panel = new();
    public Uart Link = new();

    /// <summary>Whether a medical isolator separates the link from the wearer.</summary>
    public bool LinkIsolated;

    /// <summary>For the desktop's estimates. It is not stored.</summary>
    internal string? ProcessorName { get; set; }
}

public sealed class FrontEndSetup
{
    /// <summary>Slow enough for gapless command bytes even when the chip's oscillator runs slow.</summary>
    internal const int ClockHz = 3_600_000;

    public SpiBus Spi = new();

    /// <summary>One or two.</summary>
    public int[] SelectPins = new int[0];
    public bool DaisyChained;
    public int DataReadyPin = Pin.None;
    public int ResetPin = Pin.None;

    /// <summary>Held low, where it is wired to the processor.</summary>
    public int StartPin = Pin.None;

    /// <summary>Held high, likewise.</summary>
    public int PowerDownPin = Pin.None;

    /// <summary>The most that the board has, and what it records.</summary>
    public int Channels;
    public int RateHz;
    public int MainsHz;

    /// <summary>For referential wiring, each channel's positive and then negative input, from 0. Null for wiring in pairs.</summary>
    internal int[]? PairInputs;

    /// <summary>Whether each channel lies on a muscle of its own, so that there is no cuff to turn.</summary>
    internal bool SeparateMuscles;

    internal Ads1299Driver Open(IHardware hardware)
    {
        const int Mode = 1;
        if (StartPin != Pin.None)
        {
            hardware.OpenOutput(StartPin, high: false);
        }

        if (PowerDownPin != Pin.None)
        {
            hardware.OpenOutput(PowerDownPin, high: true);
        }

        var chips = new ISpiDevice[SelectPins.Length];
        for (int chip = 0; chip < chips.Length; chip++)
        {
            chips[chip] = hardware.OpenSpi(Spi, SelectPins[chip], ClockHz, Mode);
        }

        IOutputPin? reset = ResetPin == Pin.None ? null : hardware.OpenOutput(ResetPin, high: true);
        return new Ads1299Driver(
            chips, hardware.OpenInput(DataReadyPin, pullUp: false), reset, hardware.Clock, DaisyChained, PairInputs);
    }
}

/// <summary>What the wearer sees and presses, and the lines to the external watchdog. Each is optional.</summary>
public sealed class PanelSetup
{
    /// <summary>Pulled up, and closed to ground while pressed.</summary>
    public int ButtonPin = Pin.None;

    /// <summary>Pulled up, and closed to ground until pressed, so that a broken wire stops the limb too.</summary>
    public int StopPin = Pin.None;
    public int LedPin = Pin.None;

    /// <summary>An active buzzer, which sounds while high.</summary>
    public int BuzzerPin = Pin.None;
    public int HeartbeatPin = Pin.None;

    /// <summary>High while the actuators may run. The external watchdog gates it with the heartbeat.</summary>
    public int EnablePin = Pin.None;
    public int BatteryPin = Pin.None;

    /// <summary>Battery millivolts per volt at the pin.</summary>
    public int BatteryMvPerVolt = 1000;
    public int BatteryWarnMv;
    public int BatteryStopMv;
}
