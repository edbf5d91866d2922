namespace EmgForce.Simulation.Chips;

/// <summary>What a simulated front end is attached to.</summary>
internal interface IElectrodes
{
    /// <summary>A bit for each channel whose electrodes are off the skin, as of the latest sample.</summary>
    int LiftedMask { get; }

    /// <summary>
    /// Gives each channel's differential voltage. Called once per conversion, in order, whether or not the frame is
    /// read; <paramref name="index"/> returns to 0 whenever conversions start.
    /// </summary>
    void Sample(long index, int rateHz, Span<double> volts);
}
