using EmgForce.Control;

namespace EmgForce.Boards;

/// <summary>A processor's pins, peripherals and speed. Buses and UARTs are numbered as its runtime numbers them.</summary>
internal sealed record Processor(string Name)
{
    /// <summary>An ESP32 at 240 MHz, without PSRAM. docs/developing/simulator.md gives the grounds for these estimates.</summary>
    public static readonly ProcessorSpeed SlowestSpeed = new(430_000, BusCallUs: 105, CollectionUs: 800, FreeHeapBytes: 79 * 1024);

    private static readonly Processor Esp32 = new("esp32")
    {
        NanoffTargets = ["ESP32_REV0", "ESP32_REV3", "ESP32_BLE_REV3", "ESP32_BLE_REV0"],
        Pins = [.. Span(0, 39).Except([20, 24, 28, 29, 30, 31])],
        Flash = Span(6, 11),
        Console = [1, 3],
        InputOnly = Span(34, 39),
        Strapping = [0, 2, 5, 12, 15],
        Adc1 = Span(32, 39),
        Glitching = [36, 39],
    };

    private static readonly Processor Esp32S3 = new("esp32-s3")
    {
        NanoffTargets = ["ESP32_S3_QUAD"],
        Speed = SlowestSpeed with { InstructionsPerSecond = 800_000, BusCallUs = 56 },
        Pins = [.. Span(0, 48).Except(Span(22, 25))],
        Flash = Span(26, 32),
        Console = [19, 20, 43, 44],
        Strapping = [0, 3, 45, 46],
        Adc1 = Span(1, 10),
    };

    public static IReadOnlyList<Processor> All { get; } =
    [
        Esp32,
        Esp32 with { Name = "esp32-psram", NanoffTargets = ["ESP32_PSRAM_REV3", "ESP32_PSRAM_REV0"], Psram = [16, 17] },
        Esp32S3,
        Esp32S3 with { Name = "esp32-s3-octal", NanoffTargets = ["ESP32_S3_OCTAL"], Psram = Span(33, 37) },
        new("linux") { Pins = Span(0, 511), Buses = Span(0, 31), Uarts = Span(0, 31), PwmOutputs = 64 },
    ];

    public bool IsLinux => NanoffTargets.Length == 0;

    internal string[] NanoffTargets { get; private init; } = [];

    internal int[] Pins { get; private init; } = [];

    internal int[] Flash { get; private init; } = [];

    internal int[] Psram { get; private init; } = [];

    internal int[] Console { get; private init; } = [];

    /// <summary>These have no pull-up either.</summary>
    internal int[] InputOnly { get; private init; } = [];

    internal int[] Strapping { get; private init; } = [];

    internal int[] Adc1 { get; private init; } = [];

    /// <summary>Inputs that dip low for a moment whenever the ADC powers up.</summary>
    internal int[] Glitching { get; private init; } = [];

    /// <summary>The SPI buses, and the I2C buses too.</summary>
    internal int[] Buses { get; private init; } = [1, 2];

    /// <summary>nanoFramework's COM1 is the debugger's.</summary>
    internal int[] Uarts { get; private init; } = [2, 3];

    /// <summary>One LEDC group, which is all that an ESP32-S3 has.</summary>
    internal int PwmOutputs { get; private init; } = 8;

    private ProcessorSpeed Speed { get; init; } = SlowestSpeed;

    /// <summary>For a board that has not measured itself. An accelerated one is taken to have PSRAM.</summary>
    public static ProcessorSpeed EstimateFor(BoardSetup board)
    {
        // A description that was read back from a board does not name its processor, so it is the first that has its pins.
        Processor processor = All.FirstOrDefault(known => known.Name == board.ProcessorName)
            ?? All.FirstOrDefault(known => Wiring.Of(board).All(wire => known.Pins.Except(known.Flash).Contains(wire.Pin)))
            ?? Esp32;
        bool hasPsram = processor.Psram.Length > 0 || board.Profile == RuntimeProfile.Accelerated;
        return hasPsram ? processor.Speed with { CollectionUs = 5300, FreeHeapBytes = 2000 * 1024 } : processor.Speed;
    }

    private static int[] Span(int first, int last) => [.. Enumerable.Range(first, last - first + 1)];
}
