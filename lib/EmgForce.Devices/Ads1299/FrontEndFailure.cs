namespace EmgForce.Devices.Ads1299;

/// <summary>The outcome of the last bring-up, overwritten by the next.</summary>
internal sealed class FrontEndFailure
{
    /// <summary>Stands for the register when a fault concerns none.</summary>
    public const int NoRegister = -1;

    public FrontEndFault Fault;

    /// <summary>The index of the chip select.</summary>
    public int Chip;
    public int Register = NoRegister;
    public int Expected;
    public int Actual;

    internal void Set(FrontEndFault fault, int chip, int register, int expected, int actual)
    {
        Fault = fault;
        Chip = chip;
        Register = register;
        Expected = expected;
        Actual = actual;
    }
}
