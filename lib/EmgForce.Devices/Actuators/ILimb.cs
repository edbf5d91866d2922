namespace EmgForce.Devices.Actuators;

internal enum LimbHealth
{
    /// <summary>Still being set up, or read for its position.</summary>
    Starting,
    Good,

    /// <summary>Working, with its current cut back.</summary>
    Warm,
    Overheated,
    HardwareError,
    Silent,
}

/// <summary>
/// The actuators, addressed by DoF. Commands run from -4096 to 4096, and lapse into a hold unless renewed. Only
/// <see cref="Step"/> touches a bus.
/// </summary>
internal interface ILimb
{
    LimbHealth Health { get; }

    /// <summary>The joint behind a health other than good, counted through the DoF from 0.</summary>
    int TroubledJoint { get; }

    /// <summary>The wearer's commands, one per DoF of the limb: velocities or positions, by each DoF's mode.</summary>
    void Command(int[] commands, long nowUs);

    /// <summary>Moves one DoF at a velocity, whatever its mode, and holds the others.</summary>
    void Nudge(int dof, int velocity, long nowUs);

    /// <summary>Whether a DoF has more room to go the negative way. False where its position is not known.</summary>
    bool IsPastMiddle(int dof);

    /// <summary>Zero velocity and position held, sent with the very next steps. Cheap when already holding.</summary>
    void Hold();

    /// <summary>
    /// Does one bounded piece, with at most one transfer. False once no more is due, which may be after doing one. The
    /// loop steps until then after each of the calls above, and at least every 25 ms.
    /// </summary>
    bool Step(long nowUs);
}
