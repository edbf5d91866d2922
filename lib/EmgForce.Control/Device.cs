using EmgForce.Control.Calibration;
using EmgForce.Control.Safety;
using EmgForce.Control.Scheduling;
using EmgForce.Control.Storage;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Imu;
using EmgForce.Models;

namespace EmgForce.Control;

/// <summary>
/// The whole controller, as a person or a program acts on it. Call <see cref="Step"/> without pause: each call serves the
/// front end and then does one bounded piece of the most urgent work.
/// </summary>
public sealed class Device
{
    internal readonly DeviceParts Parts;
    internal readonly FaultLog Log = new();
    internal readonly FaultWatch Watch;
    internal readonly Supervisor Supervisor;
    internal readonly MotionArbiter Arbiter;
    internal readonly Controller Controller;
    internal readonly Scheduler Scheduler;

    // Both are absent from a device that has no flash.
    internal Recalibration? Recalibration;
    internal FlashKeeper? Flash;

    internal Device(DeviceParts parts)
    {
        Parts = parts;
        Watch = new FaultWatch(parts, Log);
        Supervisor = new Supervisor(parts.Status);
        Arbiter = new MotionArbiter(parts.Limb, parts.Board.Limb, parts.Status);
        Controller = new Controller(parts, Watch, Supervisor, Arbiter);
        Scheduler = new Scheduler(parts, Controller, Watch);
    }

    public BoardSetup Board => Parts.Board;

    public DeviceStatus Status => Parts.Status;

    /// <summary>Once idle, there is nothing to do before this time, bar a new frame or the link.</summary>
    public long WakeAtUs => Scheduler.WakeAtUs;

    internal IAccelerator? Accelerator => Parts.Accelerator;

    internal Ads1299Driver FrontEnd => Parts.FrontEnd;

    internal IImu? Imu => Parts.Imu;

    internal ILimb Limb => Parts.Limb;

    /// <summary>The installed model or, without one or on the bench, the board's untrained pipeline.</summary>
    internal Model Running => Controller.Decoder.Model;

    /// <summary>Returns false when there was nothing to do. An exception latches <see cref="Fault.Crash"/> as it leaves.</summary>
    public bool Step()
    {
        try
        {
            return Scheduler.Step();
        }
        catch
        {
            LatchCrash();
            throw;
        }
    }

    /// <summary>Holds the limb, and keeps it from arming until <see cref="Arm"/>, also after a restart.</summary>
    public void Stop() => Stop(Supervisor.Operator);

    /// <summary>
    /// A person's act: lifts any stop, leaves the bench, and clears every latch whose cause is gone. Arming still waits
    /// for rest.
    /// </summary>
    public void Arm() => Acknowledge(Supervisor.Everything, Supervisor.Operator);

    /// <summary>Stops on behalf of a program, which may lift its own stop with <see cref="Resume"/>.</summary>
    internal void Stop(int holder)
    {
        Supervisor.Stop(holder);
        Arbiter.CancelNudge();
        Recalibration?.Cancel();
        Scheduler.Enforce();
    }

    /// <summary>Ends a program's work: leaves the bench, and lifts the stop if it is that program's alone.</summary>
    internal void Resume(int holder)
    {
        Supervisor.Resume(holder);
        Arbiter.CancelNudge();
        if (Controller.OnBench)
        {
            Controller.LeaveBench();
            Scheduler.DropHop();
        }

        Scheduler.Enforce();
    }

    /// <summary>A person's act: see <see cref="Supervisor.Acknowledge"/>.</summary>
    internal void Acknowledge(int named, int holder)
    {
        Supervisor.Acknowledge(named, holder);
        if (Status.Stopped)
        {
            Scheduler.Enforce();
        }
        else
        {
            // The bench ends with the stop, or the limb would arm without the wearer's model.
            Resume(Supervisor.Operator);
        }
    }

    /// <summary>Stops, and restarts the front end on all the board's channels at its own rate, with this input.</summary>
    internal void Bench(InputMode input)
    {
        if (!Status.Stopped)
        {
            Stop();
        }

        Arbiter.CancelNudge();
        Controller.Bench(input);
        Scheduler.DropHop();
        Scheduler.Enforce();
    }

    /// <summary>Moves one DoF slowly for a moment, if the arbiter allows it.</summary>
    internal bool Jog(int dof, bool positive) => Arbiter.Jog(dof, positive, Parts.Clock.NowUs());

    /// <summary>Swaps the model, or removes it. Only while the limb is held: it allocates and restarts the front end.</summary>
    /// <param name="model">One that fits the board.</param>
    /// <param name="limbDofs">For each of its outputs, the limb's DoF that it drives, or -1.</param>
    internal void Install(Model? model, int[] limbDofs)
    {
        Controller.Install(model, limbDofs);
        Scheduler.DropHop();
        Scheduler.Enforce();
    }

    internal void LatchCrash()
    {
        Log.Add(Fault.Crash, Parts.Clock.NowUs(), 0);
        Supervisor.Update(Watch.Present | (1 << (int)Fault.Crash));
    }
}
