using EmgForce.Simulation.Chips;
using EmgForce.Simulation.Imu;

namespace EmgForce.Simulation.Board;

/// <summary>Whoever wears a simulated board: what its electrodes and its IMU feel.</summary>
public interface IPerson : IElectrodes, IMotion;
