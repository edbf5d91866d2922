namespace EmgForce.Simulation.Actuators;

/// <summary>A way of using an actuator that its maker forbids, or that takes a joint past its limits.</summary>
internal enum LimbViolation
{
    GoalOutsideLimits,
    WrongPwmFrequency,
    BadPulse,
    PrescaleWhileAwake,
    OscillatorNotSettled,
    UnknownRegister,
    BadChecksum,
    BadPacket,
    EepromWriteWithTorqueOn,
    ValueOutOfRange,
    BusCollision,
    UartBlocked,

    /// <summary>A second write within one period, in which the runtime would spin.</summary>
    PwmBlocked,
}
