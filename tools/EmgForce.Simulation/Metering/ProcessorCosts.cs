namespace EmgForce.Simulation.Metering;

/// <summary>
/// What time costs on an ESP32. None of it was measured here: the bus call is the one published
/// figure, wire time follows from the clocks, and the rest are estimates. docs/developing/simulator.md gives the grounds for each.
/// </summary>
internal sealed record ProcessorCosts
{
    /// <summary>Counts instructions, but leaves time to pass as on an ideal processor.</summary>
    public static ProcessorCosts Timeless { get; } = new() { IsTimeless = true };

    public bool IsTimeless { get; init; }

    /// <summary>The low end of the estimate for 240 MHz.</summary>
    public double InstructionsPerSecond { get; init; } = 700_000;

    /// <summary>Any call to SPI, I2C, a UART, a pin, PWM or the ADC, before its wire time.</summary>
    public double BusCallUs { get; init; } = 300;

    /// <summary>The clock, the checksum and core library calls such as <c>Array.Copy</c>.</summary>
    public double NativeCallUs { get; init; } = 20;

    public double ChecksumByteUs { get; init; } = 0.1;

    /// <summary>A product and sum, or a byte handled, in the accelerator's calls: twelve clocks at 240 MHz.</summary>
    public double NativeOperationUs { get; init; } = 0.05;

    /// <summary>The firmware's adapter around each hardware call. They count as instructions of the firmware.</summary>
    public int AdapterInstructions { get; init; } = 15;

    /// <summary>Each byte takes nine clocks. SPI runs at the clock that the firmware asks for.</summary>
    public double I2cClockHz { get; init; } = 400_000;

    /// <summary>What the runtime allocates for an SPI transfer: the spans, which it copies as they are passed.</summary>
    public int SpiGarbageBytes { get; init; } = 192;

    /// <summary>The same, and the transfer's result.</summary>
    public int I2cGarbageBytes { get; init; } = 228;

    public int ChecksumGarbageBytes { get; init; } = 96;

    /// <summary>The collector runs when garbage has filled this.</summary>
    public int FreeHeapBytes { get; init; } = 96 * 1024;

    public double CollectionUs { get; init; } = 1000;

    public double FlashReadUs { get; init; } = 5000;

    /// <summary>Each write, and each further 4 kB of it, erases and programs a sector.</summary>
    public double FlashSectorUs { get; init; } = 60_000;
}
