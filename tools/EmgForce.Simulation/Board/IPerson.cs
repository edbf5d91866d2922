using EmgForce.Simulation.Chips;
using EmgForce.Simulation.Imu;

namespace EmgForce.Simulation.Board;

/// <summary>Whoever wears a simulated board: what its electrodes and its IMU feel.</summary>
internal interface IPerson : IElectrodes, IMotion
{
    /// <summary>What the IMU of a level arm at rest feels.</summary>
    internal static ReadOnlySpan<double> LyingStill => [0, 0, 1, 0, 0, 0, 0.2, 0, -0.44];
}
