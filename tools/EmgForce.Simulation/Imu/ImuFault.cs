namespace EmgForce.Simulation.Imu;

internal enum ImuFault
{
    None,

    /// <summary>No acknowledgement on I2C, zeros on SPI. The chip is unpowered, and comes back reset.</summary>
    Unplugged,

    /// <summary>Every byte reads FF, and nothing reaches the chip.</summary>
    AllOnes,

    /// <summary>Each I2C transfer fails after blocking for a second. SPI reads zeros at once.</summary>
    BusStuck,
}
