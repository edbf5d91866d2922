using EmgForce.Control.Calibration;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Dsp;

namespace EmgForce.Client;

/// <summary>Something that a board sent unasked. Sample indices are unwrapped, and begin again when the board restarts.</summary>
internal abstract record Telemetry;

/// <param name="Missing">How many samples never arrived between the previous block and this one.</param>
/// <param name="Restarted">The index went back or the layout changed, so the length of the gap before is unknown.</param>
/// <param name="Counts">By channel, then by sample.</param>
/// <param name="LeadOff">By sample, a bit for each channel with an electrode off.</param>
/// <param name="Bridged">By sample, whether the board lost it and repeated the one before.</param>
internal sealed record SampleBlock(
    long FirstSample, long Missing, bool Restarted, int RateHz, int[][] Counts, int[] LeadOff, bool[] Bridged) : Telemetry
{
    public int Length => LeadOff.Length;

    /// <summary>The reading that preceded these samples, if one was asked for and the IMU is running.</summary>
    public ImuReading? Imu { get; init; }
}

/// <param name="Sample">The newest EMG sample when it was read.</param>
/// <param name="Values">X, Y and Z of acceleration in mg, angular rate in 0.1 °/s and magnetic field in mG.</param>
/// <param name="Axes">How many of them the board measures. The rest are 0.</param>
internal sealed record ImuReading(long Sample, int[] Values, int Axes);

/// <summary>A copy of the board's <see cref="Control.DeviceStatus"/>, cut to the running model's outputs and channels.</summary>
internal sealed record BoardStatus(
    long LastSample, DeviceState State, int Faults, int LatchedFaults, bool Stopped, bool BatteryLow, int BatteryMv,
    LimbHealth LimbHealth, int[] Estimates, int[] Commands, ChannelCondition[] Conditions, int[] Levels) : Telemetry
{
    public RecalibrationPhase Routine { get; init; }

    public RecalibrationOutcome Outcome { get; init; }

    /// <summary>Release 1.0.0 does not say, so there it is worked out from the state, and no pause shows.</summary>
    public HoldReason Hold { get; init; }

    public Driver Driver { get; init; }

    public StopOwner StopOwner { get; init; }

    /// <summary>Null from release 1.0.0, which knows nothing of holders, acknowledgements or trials.</summary>
    public int? StopCount { get; init; }

    public bool OnTrial { get; init; }

    public CuffReport Cuff { get; init; }

    /// <summary>Whether a reset now would forget a change to the stop or the latches.</summary>
    public bool LatchesUnsaved { get; init; }
}
