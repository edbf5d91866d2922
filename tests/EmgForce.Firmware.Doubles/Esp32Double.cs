using EmgForce.Control;
using EmgForce.Devices.Buses;
using EmgForce.Esp32;
using nanoFramework.Hardware.Esp32;

namespace EmgForce.Doubles;

/// <summary>The processor that the stand-in class libraries share, with a board's parts on its pins.</summary>
/// <param name="parts">What is wired to it.</param>
/// <param name="isS3">Whether it is an ESP32-S3.</param>
/// <param name="pass">Lets so many microseconds pass for the parts.</param>
public sealed class Esp32Double(IHardware parts, bool isS3, Action<int> pass)
{
    [ThreadStatic]
    private static Esp32Double? Running;

    private readonly Dictionary<DeviceFunction, int> _routes = [];

    public List<string> DebugLines { get; } = [];

    public int Reboots { get; internal set; }

    /// <summary>How often the runtime would have allocated an event and woken its dispatcher thread.</summary>
    public int PostedEvents { get; internal set; }

    public HashSet<int> UsedPins { get; } = [];

    /// <summary>What stands behind the interop assembly: an <c>IAccelerator</c>, which is not public.</summary>
    public object? Accelerator { get; init; }

    public int[]? AcceleratorWiring { get; internal set; }

    public int AcceleratorRateHz { get; internal set; }

    internal static Esp32Double Current => Running!;

    internal IHardware Parts => parts;

    internal bool IsS3 => isS3;

    internal Dictionary<int, (int ClockHz, int Mode)> SpiBuses { get; } = [];

    internal Dictionary<int, int> PwmTimersHz { get; } = [];

    /// <summary>Outputs that were opened low a moment ago. The parts see them once time passes.</summary>
    internal Queue<Action> Settling { get; } = [];

    /// <summary>The firmware's adapters alone, for use on this thread.</summary>
    public IHardware Adapters()
    {
        Running = this;
        return new Esp32Hardware();
    }

    /// <summary>Runs the entry point until it returns or reboots.</summary>
    public void RunMain(bool accelerated = false)
    {
        Running = this;
        if (accelerated)
        {
            MainLoop.Run(new AcceleratedHardware());
        }
        else
        {
            Program.Main();
        }
    }

    /// <summary>Likewise, for a stock image in which flashing has replaced the string that carries a description.</summary>
    public void RunMain(string slot)
    {
        Running = this;
        MainLoop.Run(new Esp32Hardware(), slot);
    }

    internal static void Require(bool rule, string breach)
    {
        if (!rule)
        {
            throw new InvalidOperationException(breach);
        }
    }

    internal void Pass(int us)
    {
        while (Settling.TryDequeue(out Action? settle))
        {
            settle();
        }

        pass(us);
    }

    internal void Route(int pin, DeviceFunction function)
    {
        UsedPins.Add(pin);
        _routes[function] = pin;
    }

    internal int PinOf(DeviceFunction ofFirst, int number) => _routes.GetValueOrDefault(ofFirst + ((number - 1) << 8), Pin.None);
}
