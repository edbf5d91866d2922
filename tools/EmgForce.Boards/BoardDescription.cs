using EmgForce.Control;

namespace EmgForce.Boards;

/// <summary>A board as its JSON file describes it: what the firmware needs, and what only the desktop does.</summary>
internal sealed record BoardDescription(BoardSetup Setup, Processor Processor)
{
    public string Name => Setup.Name;

    public string Summary { get; init; } = "";

    /// <summary>The runtime that <c>nanoff</c> installs; null on Linux.</summary>
    public string? NanoffTarget { get; init; }

    /// <summary>Null on an ESP32.</summary>
    public LinuxDevices? Linux { get; init; }

    /// <summary>Strapping pins whose level at boot the author has considered.</summary>
    public IReadOnlyList<int> StrappingChecked { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>The kernel's devices behind a Linux board's pins and UARTs.</summary>
internal sealed record LinuxDevices(int GpioChip, IReadOnlyList<LinuxUart> Uarts, IReadOnlyList<LinuxPwm> Pwms);

internal sealed record LinuxUart(int Number, string Device);

internal sealed record LinuxPwm(int Pin, int Chip, int Channel);
