namespace EmgForce.NanoProbe;

/// <summary>
/// The number that begins each entry of a transcript. A call on an opened part goes on with that part's number. Bytes
/// that the code sends stand as their count and CRC, and those that it receives as themselves.
/// </summary>
public enum BusCall
{
    Clock,
    OpenSpi,
    OpenI2c,
    OpenSerial,
    OpenInput,
    OpenOutput,
    OpenPwm,
    OpenAnalog,
    ReadPin,
    WritePin,
    Spi,
    I2c,
    ReadSerial,
    WriteSerial,
    Pulse,
    Analog,
    ReadFile,
    WriteFile,

    /// <summary>Then what the native code is fed, or what it must give.</summary>
    Accelerator,

    // These lie between steps, and tell the probe what to do.

    /// <summary>Then the board's description.</summary>
    Boot,
    MeasureHeap,
    End,
}
