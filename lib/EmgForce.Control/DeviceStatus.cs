using EmgForce.Control.Calibration;
using EmgForce.Control.Safety;
using EmgForce.Control.Scheduling;
using EmgForce.Dsp;
using EmgForce.Models;
using EmgForce.Models.Cuff;

namespace EmgForce.Control;

/// <summary>What the device is doing now. The loop writes it, and anything on the loop's thread may read it.</summary>
public sealed class DeviceStatus
{
    public DeviceState State;

    /// <summary>The faults that hold the limb now, the latched ones included.</summary>
    public int Faults;
    internal int LatchedFaults;

    /// <summary>True just when the state is active or degraded.</summary>
    internal bool IsArmed;
    internal HoldReason Hold = HoldReason.Settling;
    internal Driver Driver;
    internal StopOwner Stop;

    /// <summary>Counts stops and latches, modulo 256, so that an acknowledgement can say which ones its sender had seen.</summary>
    internal int StopCount;

    /// <summary>Whether a reset now would forget a change to the stop or the latches.</summary>
    internal bool LatchesUnsaved;

    /// <summary>Whether a trial model runs in place of the wearer's own.</summary>
    internal bool OnTrial;
    internal bool BatteryLow;

    /// <summary>0 on a board that does not measure it.</summary>
    internal int BatteryMv;

    /// <summary>The running model's, if it has one.</summary>
    internal CuffTracker? Cuff;

    internal RecalibrationPhase Recalibration;
    internal RecalibrationOutcome Outcome;

    /// <summary>The motion that recalibration asks for: one of the limb's DoF, and an effort, which is 0 for none.</summary>
    internal int CuedDof;
    internal int CuedEffort;

    /// <summary>The same for the other motion of a pair; the effort is 0 if there is none.</summary>
    internal int SecondCuedDof;
    internal int SecondCuedEffort;

    /// <summary>Counts up whenever the fields below it are new. It wraps.</summary>
    internal int Decisions;

    /// <summary>The index of the newest sample behind the decision. It wraps.</summary>
    internal int LastSample;

    /// <summary>By the model's outputs, on the scale of <see cref="Effort"/>.</summary>
    public readonly int[] Estimates = new int[Model.MaxDofs];
    public readonly int[] Commands = new int[Model.MaxDofs];

    /// <summary>A <see cref="ChannelCondition"/> per channel.</summary>
    internal readonly byte[] Conditions = new byte[SignalPlan.MaxChannels];

    /// <summary>Per channel, the hop's waveform length in counts.</summary>
    internal readonly long[] Levels = new long[SignalPlan.MaxChannels];

    internal int LostFrames;
    internal int MisframedFrames;
    internal int FrontEndRestarts;
    internal readonly LoadMeter Load = new();

    internal RadioState Radios { get; set; }

    internal bool Stopped => Stop != StopOwner.Nobody;

    internal void Publish(HopSums sums, int[] estimates, int dofs, byte[] conditions)
    {
        System.Array.Copy(estimates, Estimates, dofs);
        System.Array.Copy(conditions, Conditions, conditions.Length);
        System.Array.Copy(sums.Values, (int)SumKind.Length * conditions.Length, Levels, 0, conditions.Length);
        LastSample = sums.LastSample;
        Decisions++;
    }
}
