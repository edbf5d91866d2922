using EmgForce.Control;

namespace EmgForce.Simulation.Metering;

/// <summary>One kind of hardware call, before its wire time, as counted in the runtime's source.</summary>
/// <param name="Instructions">The IL of our adapter and of the class library. They count as the firmware's.</param>
/// <param name="NativeWork">For a bus call, in units of <see cref="ProcessorCosts.BusCallUs"/>.</param>
/// <param name="GarbageBytes">The structs that the interpreter puts on its heap, and their copies.</param>
internal sealed record CallCost(int Instructions, double NativeWork, int GarbageBytes = 0)
{
    public static readonly CallCost PinRead = new(25, 1);
    public static readonly CallCost PinWrite = new(12, 0.5);
    public static readonly CallCost Spi = new(96, 2, 192);
    public static readonly CallCost I2c = new(103, 5, 228);
    public static readonly CallCost Serial = new(12, 1);
    public static readonly CallCost Pwm = new(25, 2);
    public static readonly CallCost Analog = new(35, 2);
    public static readonly CallCost Checksum = new(56, 0, 96);

    /// <summary>The clock, flash and the accelerator, whose adapters only pass the call on.</summary>
    public static readonly CallCost Plain = new(6, 0);
}

/// <summary>
/// What time costs on one processor; by default a classic ESP32 as estimated. docs/developing/simulator.md gives the grounds.
/// </summary>
internal sealed record ProcessorCosts
{
    /// <summary>About what the firmware keeps of <see cref="FreeHeapBytes"/>.</summary>
    private const int FirmwareBytes = 40 * 1024;

    /// <summary>The native part of a call into the core library takes as long as this many IL instructions.</summary>
    private const int NativeCallInstructions = 8;

    public ProcessorCosts()
        : this(Boards.Processor.SlowestSpeed)
    {
    }

    private ProcessorCosts(ProcessorSpeed speed)
    {
        double instructionUs = 1e6 / speed.InstructionsPerSecond;
        InstructionsPerSecond = speed.InstructionsPerSecond;
        NativeCallUs = NativeCallInstructions * instructionUs;
        BusCallUs = Math.Max(NativeCallUs, speed.BusCallUs - (CallCost.PinRead.Instructions * instructionUs));
        CollectionUs = speed.CollectionUs;
        FreeHeapBytes = speed.FreeHeapBytes;
    }

    /// <summary>Counts instructions, but leaves time to pass as on an ideal processor.</summary>
    public static ProcessorCosts Timeless { get; } = new() { IsTimeless = true };

    public bool IsTimeless { get; init; }

    public double InstructionsPerSecond { get; init; }

    /// <summary>The native part of reading a pin. Other calls take <see cref="CallCost.NativeWork"/> times as long.</summary>
    public double BusCallUs { get; init; }

    /// <summary>Core library calls such as <c>Array.Copy</c>.</summary>
    public double NativeCallUs { get; init; }

    public double ChecksumByteUs { get; init; } = 0.1;

    /// <summary>A product and sum, or a byte handled, in the accelerator's calls: twelve clocks at 240 MHz.</summary>
    public double NativeOperationUs { get; init; } = 0.05;

    /// <summary>Each byte takes nine clocks. SPI runs at the clock that the firmware asks for.</summary>
    public double I2cClockHz { get; init; } = 400_000;

    /// <summary>Before the firmware builds anything.</summary>
    public int FreeHeapBytes { get; init; }

    /// <summary>With no garbage.</summary>
    public double CollectionUs { get; init; }

    public double FlashReadUs { get; init; } = 5000;

    /// <summary>Each write, and each further 4 kB of it, erases and programs a sector.</summary>
    public double FlashSectorUs { get; init; } = 60_000;

    /// <summary>With this much garbage the heap is full, and the runtime collects whatever the moment.</summary>
    internal int MostGarbageBytes => Math.Max(FreeHeapBytes - FirmwareBytes, FreeHeapBytes / 8);

    public static ProcessorCosts Of(ProcessorSpeed speed) => new(speed);

    /// <summary>As estimated for that board's processor.</summary>
    public static ProcessorCosts Of(BoardSetup board) => new(Boards.Processor.EstimateFor(board));

    /// <summary>A collection walks the garbage as well as what is alive.</summary>
    public double PauseUs(long garbageBytes) => CollectionUs * (1 + ((double)garbageBytes / (NanoHeap.RuntimeBytes + FirmwareBytes)));
}
