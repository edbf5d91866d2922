namespace EmgForce.Simulation.Imu;

/// <summary>What an IMU feels.</summary>
internal interface IMotion
{
    /// <summary>
    /// Writes the present X, Y and Z of acceleration in g (+1 on the axis that points up), of angular rate in °/s and of
    /// the magnetic field in gauss, all in the accelerometer's frame.
    /// </summary>
    void Read(Span<double> nine);
}
