namespace EmgForce.Control.Safety;

/// <summary>
/// Keeps what outlasts its cause: the latches and the stop. Only <see cref="Acknowledge"/>, which is a person's act, clears
/// a latch or lifts another's stop.
/// </summary>
internal sealed class Supervisor(DeviceStatus status)
{
    /// <summary>The holder of a stop that no program may lift. A program picks any other number.</summary>
    public const int Operator = 0;

    /// <summary>Names the stop in a mask of faults.</summary>
    public const int StopBit = 1;
    public const int Everything = -1;

    private const int Latching = (1 << (int)Fault.StopPressed) | (1 << (int)Fault.ActuatorOverheated)
        | (1 << (int)Fault.ActuatorError) | (1 << (int)Fault.LoopOverrun) | (1 << (int)Fault.Crash);

    private const int OwnerShift = 16;

    private int _causes;

    /// <summary>Who stopped the limb last, and so may jog it.</summary>
    public int Holder { get; private set; }

    /// <summary>
    /// What a restart must find: the latches, and above them the stop's owner. No program outlives a restart, and neither
    /// does a trial.
    /// </summary>
    public int Kept
    {
        get
        {
            StopOwner owner = status.OnTrial ? StopOwner.LapsedTrial
                : status.Stop == StopOwner.Program ? StopOwner.Operator
                : status.Stop;
            return status.LatchedFaults | ((int)owner << OwnerShift);
        }
    }

    public void Restore(int kept)
    {
        var owner = (StopOwner)(kept >> OwnerShift);
        status.LatchedFaults = kept & ((1 << OwnerShift) - 1);
        status.Stop = owner is StopOwner.Nobody or StopOwner.LapsedTrial ? owner : StopOwner.Operator;
    }

    /// <param name="causes">The faults whose cause is present now.</param>
    public void Update(int causes)
    {
        if ((causes & Latching & ~_causes) != 0)
        {
            CountStop();
        }

        _causes = causes;
        status.LatchedFaults |= causes & Latching;
        status.Faults = causes | status.LatchedFaults;
    }

    /// <summary>A program's stop is its own to lift only if nobody else stops the limb, before it or after.</summary>
    public void Stop(int holder)
    {
        if (holder != Operator && holder == Holder)
        {
            return;
        }

        CountStop();
        Holder = holder;
        status.Stop = status.Stop == StopOwner.LapsedTrial ? StopOwner.LapsedTrial
            : status.Stop == StopOwner.Nobody && holder != Operator ? StopOwner.Program
            : StopOwner.Operator;
    }

    public void StopLapsedTrial()
    {
        if (status.Stop != StopOwner.LapsedTrial)
        {
            Stop(Operator);
            status.Stop = StopOwner.LapsedTrial;
        }
    }

    /// <summary>Lifts this holder's own stop, and nothing else.</summary>
    public void Resume(int holder)
    {
        if (holder == Holder)
        {
            Holder = Operator;
            status.Stop = status.Stop == StopOwner.Program ? StopOwner.Nobody : status.Stop;
        }
    }

    /// <summary>Clears the latches named; one whose cause remains sets again with the next update.</summary>
    /// <param name="named">A mask of faults, with <see cref="StopBit"/> for the stop.</param>
    /// <param name="holder">A named stop passes to this program, to lift when it is ready. Without one it is lifted now.</param>
    public void Acknowledge(int named, int holder)
    {
        status.LatchedFaults &= ~named;
        if ((named & StopBit) != 0)
        {
            Holder = holder;
            status.Stop = holder == Operator ? StopOwner.Nobody : StopOwner.Program;
        }
    }

    private void CountStop() => status.StopCount = (status.StopCount + 1) & byte.MaxValue;
}
