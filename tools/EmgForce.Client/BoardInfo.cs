using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Imu;

namespace EmgForce.Client;

/// <summary>What a board is, and how it was doing when asked.</summary>
/// <param name="Channels">The most that the board has, which is what it samples on the bench.</param>
/// <param name="RateHz">Likewise.</param>
/// <param name="PreviousModel">What a rollback would bring back.</param>
/// <param name="ModelSkipped">At boot, a stored model was damaged or no longer fitted the board.</param>
/// <param name="Causes">The faults whose cause is present now, as a mask.</param>
internal sealed record BoardInfo(
    string Name, RuntimeProfile Profile, bool LinkIsolated, int Baud, int Channels, int RateHz, int MainsHz,
    FrontEndInfo FrontEnd, ImuInfo Imu, LimbInfo Limb, StoredModelInfo? ActiveModel, StoredModelInfo? PreviousModel,
    bool ModelSkipped, BoardCounters Counters, long UptimeUs, BoardLoad Load, int Causes, BoardStatus Status)
{
    /// <summary>What runs in place of the active model, for as long as its lease is renewed.</summary>
    public StoredModelInfo? TrialModel { get; init; }

    /// <summary>Null from the firmware of 1.0.</summary>
    public RadioState? Radios { get; init; }
}

/// <param name="Layout">What is sampled now; null unless running.</param>
internal sealed record FrontEndInfo(
    FrontEndState State, ChipKind Chip, int PicovoltsPerCount, SampleLayout? Layout, FrontEndFailure Failure);

/// <param name="ChipId">What the ID register last read; -1 if the bus gave no answer.</param>
internal sealed record ImuInfo(ImuKind Kind, ImuState State, int ChipId);

/// <param name="GripDof">The DoF that closes the hand, or -1.</param>
internal sealed record LimbInfo(ActuatorKind Kind, string[] DofNames, int GripDof, LimbHealth Health, int TroubledJoint);

/// <param name="Id">The model file's checksum, which is its last four bytes.</param>
/// <param name="LimbDofs">For each output, the limb's DoF that it drives, or -1.</param>
internal sealed record StoredModelInfo(uint Id, int Bytes, int Channels, int RateHz, int[] LimbDofs);

/// <summary>Since power-up.</summary>
/// <param name="DroppedMessages">Those that found the board's transmit queue full.</param>
/// <param name="DamagedMessages">Those that reached the board cut short or with a wrong checksum.</param>
internal sealed record BoardCounters(
    int LostFrames, int MisframedFrames, int FrontEndRestarts, int DroppedMessages, int DamagedMessages);

/// <param name="Percent">The share of the last second in which the loop had work.</param>
/// <param name="WorstSliceUs">Its longest step since the signal path last started.</param>
internal sealed record BoardLoad(int Percent, int WorstSliceUs);

/// <param name="RunsAgo">0 since this power-up, 1 for the last earlier run that logged a fault, and so on.</param>
/// <param name="TimeS">Seconds since that run's power-up.</param>
/// <param name="Detail">As <see cref="FaultLog.Add"/> takes it.</param>
internal sealed record LoggedFault(Fault Fault, int RunsAgo, int TimeS, int Detail);

/// <param name="LimbDofs">For each of the model's targets, the limb's DoF that it drives, or -1.</param>
/// <param name="Notes">What the user should know about that choice.</param>
internal sealed record Deployment(int[] LimbDofs, string[] Notes);
