namespace EmgForce.Simulation.Chips;

/// <summary>A way of using a chip that its datasheet forbids, or that spoils bipolar EMG.</summary>
internal enum Violation
{
    AccessBeforePowerUp,
    AccessDuringReset,
    ResetPulseTooShort,
    CommandDuringContinuousRead,
    UnknownCommand,
    ReservedBits,
    UnwritableRegister,
    BurstWithoutIncrementFlag,
    ClockTooFast,
    WrongSpiMode,
    TornRead,
    ReferenceOff,
    ReferenceNotSettled,
    SharedReferenceClosed,
    SharedReferenceOpen,
    MicroampLeadOff,
    SettingChangedWhileMeasuring,
}
