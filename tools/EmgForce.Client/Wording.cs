using EmgForce.Control.Calibration;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;

namespace EmgForce.Client;

/// <summary>A board's numbers in plain words, the same on a terminal and on a page.</summary>
internal static class Wording
{
    public static IEnumerable<Fault> Faults(int mask) =>
        Enumerable.Range(1, 30).Where(bit => Has(mask, bit)).Select(bit => (Fault)bit);

    /// <summary>The channels in a mask, counted from 1: "2, 5".</summary>
    public static string Channels(int mask) =>
        string.Join(", ", Enumerable.Range(1, SignalPlan.MaxChannels).Where(number => Has(mask, number - 1)));

    public static string Volts(int millivolts) => $"{millivolts / 1000.0:0.00} V";

    public static string State(BoardStatus status) => status.State switch
    {
        _ when status.Routine != RecalibrationPhase.Idle && status.Faults == 0 => Of(status.Routine, status.Outcome),
        DeviceState.Fault => status.Stopped ? $"fault, and {Stopped(status.StopOwner)}" : "fault: the limb is held",
        DeviceState.NoModel => status.Stopped ? $"no model, and {Stopped(status.StopOwner)}" : "no model",
        _ when status.Stopped => Stopped(status.StopOwner),
        _ when Held(status.Hold) is { } held => held,
        DeviceState.SelfTest => "starting",
        DeviceState.Ready => "ready: arms once the wearer rests",
        DeviceState.Active => "active",
        _ => "degraded: running without some channels",
    };

    /// <summary>What only a person can clear.</summary>
    public static string[] StopAndLatches(BoardStatus status) =>
    [
        .. status.StopOwner switch
        {
            StopOwner.Nobody => (string[])[],
            StopOwner.Program => ["a program's stop"],
            StopOwner.LapsedTrial => ["the stop after a lapsed trial"],
            _ => ["the operator's stop"],
        },
        .. Faults(status.LatchedFaults).Select(fault => $"the latch of fault {(int)fault} ({Of(fault)})"),
    ];

    /// <summary>All that needs attention but the channels, each with its cure.</summary>
    public static IEnumerable<string> Troubles(BoardStatus status)
    {
        foreach (Fault fault in Faults(status.Faults))
        {
            yield return $"Fault {(int)fault}: {Of(fault)}. {Cure(fault)}"
                + (Has(status.LatchedFaults, (int)fault) ? " It is latched: then click its button twice, or arm the board." : "");
        }

        if (Cure(status.Hold) is { } cure)
        {
            yield return cure;
        }

        if (status.BatteryLow && !Has(status.Faults, (int)Fault.BatteryEmpty))
        {
            yield return "The battery is low. Charge it soon, off the arm.";
        }

        if (status.LimbHealth == LimbHealth.Warm)
        {
            yield return "An actuator is warm, so the grip is weaker. Let it rest.";
        }

        foreach (string finding in status.Cuff.Sentences())
        {
            yield return finding;
        }
    }

    public static string Of(RecalibrationPhase phase, RecalibrationOutcome outcome) => phase switch
    {
        RecalibrationPhase.Warning => "about to recalibrate: one more press starts it",
        RecalibrationPhase.Settling or RecalibrationPhase.Showing => "recalibrating: the wearer follows the limb",
        RecalibrationPhase.Computing or RecalibrationPhase.Saving => "recalibrating: working out the new model",
        RecalibrationPhase.Undoing => "undoing the recalibration",
        _ => outcome switch
        {
            RecalibrationOutcome.None => "no recalibration has ended since power-up",
            RecalibrationOutcome.Improved => "recalibrated: the new model is in use",
            RecalibrationOutcome.Undone => "recalibration undone: the board is as it was before",
            RecalibrationOutcome.NotBetter => "not recalibrated: the old model does as well",
            RecalibrationOutcome.NotFollowed => "not recalibrated: the motions were not followed, or the arm was held unlike in training",
            RecalibrationOutcome.PoorContact => "not recalibrated: an electrode has poor contact",
            RecalibrationOutcome.Interrupted => "not recalibrated: a press, a stop or a fault ended it",
            _ => "model unchanged: there is a fault, nothing to show or undo, or the new model could not be finished",
        },
    };

    public static string Of(Fault fault) => fault switch
    {
        Fault.Electrodes => "too many electrodes are lost",
        Fault.BatteryEmpty => "the battery is empty",
        Fault.StopPressed => "the stop input is open",
        Fault.ActuatorOverheated => "an actuator is too hot",
        Fault.ActuatorSilent => "an actuator does not answer",
        Fault.ActuatorError => "an actuator reports an error",
        Fault.FrontEnd => "the EMG amplifier does not answer properly",
        Fault.FramesLost => "EMG samples are being lost",
        Fault.Imu => "the IMU does not answer",
        Fault.LoopOverrun => "the controller fell behind",
        Fault.Crash => "the controller crashed and restarted",
        Fault.Button => "the button stayed down after a whole release",
        _ => "unknown to this version of emgforce",
    };

    public static string Of(LoggedFault entry) => Of(entry.Fault) + entry.Fault switch
    {
        Fault.Electrodes when entry.Detail != 0 => $" (channel {Channels(entry.Detail)})",
        Fault.BatteryEmpty => $" ({Volts(entry.Detail)})",
        Fault.ActuatorOverheated or Fault.ActuatorSilent or Fault.ActuatorError => $" (joint {entry.Detail + 1})",
        Fault.FrontEnd when entry.Detail > 0 => $" ({Of((FrontEndFault)entry.Detail)})",
        Fault.LoopOverrun => $" ({entry.Detail} ms)",
        _ => "",
    };

    public static string Of(ChannelCondition condition) => condition switch
    {
        ChannelCondition.Good => "good",
        ChannelCondition.LeadOff => "electrode off",
        ChannelCondition.Flat => "no signal",
        ChannelCondition.Railed => "out of range",
        ChannelCondition.Mains => "mains hum",
        _ => "cable or skin moving",
    };

    public static string Cure(ChannelCondition condition) => condition switch
    {
        ChannelCondition.LeadOff => "Press both electrodes of the pair onto clean skin, and check their leads.",
        ChannelCondition.Flat => "Check for a short between the two inputs, or gel that joins the electrodes.",
        ChannelCondition.Railed => "Check the bias electrode, and that both electrodes are of one kind.",
        ChannelCondition.Mains => "Check the bias electrode, twist the leads, and move away from mains cables.",
        ChannelCondition.Artefact => "Fix the leads to the arm, and hold still.",
        _ => "",
    };

    public static string Of(LimbHealth health) => health switch
    {
        LimbHealth.HardwareError => "reports an error",
        LimbHealth.Silent => "does not answer",
        _ => health.ToString().ToLowerInvariant(),
    };

    public static string Of(ChipKind chip) => chip.ToString().Replace('x', '-').ToUpperInvariant();

    private static string Stopped(StopOwner owner) => owner switch
    {
        StopOwner.Program => "stopped by a program for its work",
        StopOwner.LapsedTrial => "stopped because a trial lapsed",
        _ => "stopped by the operator",
    };

    // Null where the state says it all.
    public static string? Held(HoldReason reason) => reason switch
    {
        HoldReason.ReleaseButton => "held by the release button",
        HoldReason.Saving => "held while a stop or a latch is saved",
        HoldReason.Knock => "paused: a knock, or a moving cable",
        HoldReason.Hum => "paused: mains hum",
        HoldReason.LeadOff => "paused: an electrode is off",
        HoldReason.CuffMoved => "paused: the cuff seems to have turned",
        HoldReason.LateSamples => "paused: the samples are late",
        HoldReason.Interference => "paused: electrical or mechanical interference",
        HoldReason.Noise => "paused: noisy contact, as from sweat",
        HoldReason.UnfamiliarActivity => "paused: activity that was not taught as a motion",
        HoldReason.Clench => "paused: opposed muscles are clenched",
        _ => Enum.IsDefined(reason) ? null : "held, for a reason unknown to this version of emgforce",
    };

    /// <summary>Null for a hold that needs no advice.</summary>
    public static string? Cure(HoldReason reason) => reason switch
    {
        HoldReason.Interference => "Move away from phones, chargers and motors, and fix the leads to the arm.",
        HoldReason.Noise => "Dry the skin, and reseat the cuff.",
        HoldReason.UnfamiliarActivity => "If a motion was meant, relax and try again. If that keeps happening, recalibrate.",
        HoldReason.Clench => "Relax the arm, then make one motion.",
        HoldReason.CuffMoved => "Make two or three different motions, and hold each for a moment.",
        _ => null,
    };

    private static string Of(FrontEndFault fault) => fault switch
    {
        FrontEndFault.AllZeros => "its ID reads as zeros",
        FrontEndFault.AllOnes => "its ID reads as ones",
        FrontEndFault.BitShift => "its replies are shifted by a bit",
        FrontEndFault.UnknownId => "its ID is unknown",
        FrontEndFault.ReadBackMismatch => "a register does not read as written",
        _ => $"it does not suit the board's description: failure {(int)fault}",
    };

    public static string Cure(Fault fault) => fault switch
    {
        Fault.Electrodes => "Reseat them, then rest.",
        Fault.BatteryEmpty => "Charge it, off the arm.",
        Fault.StopPressed => "Release the stop, or mend its wire.",
        Fault.ActuatorOverheated => "Let it cool.",
        Fault.ActuatorError => "Free the joint, and switch its power off and on.",
        Fault.LoopOverrun => "If it recurs, deploy a smaller model.",
        Fault.Crash => "If it recurs, read its debug port and report what it says.",
        Fault.Button => "Let it go. If nobody is pressing it, it is stuck or shorted.",
        _ => "Run 'emgforce device selftest'.",
    };

    private static bool Has(int mask, int bit) => ((mask >> bit) & 1) != 0;
}
