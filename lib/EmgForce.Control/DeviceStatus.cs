using EmgForce.Control.Calibration;
using EmgForce.Control.Safety;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control;

/// <summary>What the device is doing now. The loop writes it, and anything on the loop's thread may read it.</summary>
public sealed class DeviceStatus
{
    public DeviceState State;

    /// <summary>The faults that hold the limb now, the latched ones included.</summary>
    public int Faults;
    public int LatchedFaults;

    /// <summary>Whether the operator has stopped the limb, so that it will not arm by itself.</summary>
    public bool Stopped;
    public bool BatteryLow;

    /// <summary>0 on a board that does not measure it.</summary>
    public int BatteryMv;

    public RoutinePhase Routine;
    public RoutineOutcome Outcome;

    /// <summary>The motion that recalibration asks for: one of the limb's DoF, and an effort, which is 0 for none.</summary>
    public int CuedDof;
    public int CuedEffort;

    /// <summary>Counts up whenever the fields below it are new. It wraps.</summary>
    public int Decisions;

    /// <summary>The index of the newest sample behind the decision. It wraps.</summary>
    public int LastSample;

    /// <summary>By the model's outputs, on the scale of <see cref="Effort"/>.</summary>
    public readonly int[] Estimates = new int[Model.MaxDofs];
    public readonly int[] Commands = new int[Model.MaxDofs];

    /// <summary>A <see cref="ChannelCondition"/> per channel.</summary>
    public readonly byte[] Conditions = new byte[SignalPlan.MaxChannels];

    /// <summary>Per channel, the hop's waveform length in counts.</summary>
    public readonly long[] Levels = new long[SignalPlan.MaxChannels];

    public int LostFrames;
    public int MisframedFrames;
    public int FrontEndRestarts;
    public readonly LoadMeter Load = new();

    internal bool IsArmed => State is DeviceState.Active or DeviceState.Degraded;

    internal void Publish(HopSums sums, int[] estimates, int dofs, byte[] conditions)
    {
        System.Array.Copy(estimates, Estimates, dofs);
        System.Array.Copy(conditions, Conditions, conditions.Length);
        System.Array.Copy(sums.Values, (int)SumKind.Length * conditions.Length, Levels, 0, conditions.Length);
        LastSample = sums.LastSample;
        Decisions++;
    }
}
