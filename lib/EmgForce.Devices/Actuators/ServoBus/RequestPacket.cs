namespace EmgForce.Devices.Actuators.ServoBus;

/// <summary>An instruction packet, built in place.</summary>
internal abstract class RequestPacket
{
    public const int Broadcast = 0xFE;

    /// <summary>Half of the UART's FIFO, so that one packet can queue behind another.</summary>
    public const int MostBytes = 64;

    public readonly byte[] Bytes = new byte[MostBytes];
    public int Length;

    /// <summary>Begins a sync read of reports. The caller appends the IDs.</summary>
    public abstract void BeginPoll();

    /// <summary>Begins a sync write of goals.</summary>
    public abstract void BeginGoals();

    public abstract void PutGoal(int id, int goal);

    /// <summary>For a protocol that escapes its parameters. Doing so ahead of <see cref="Seal"/> shortens that step.</summary>
    public virtual void Stuff()
    {
    }

    /// <summary>Adds the length and the checksum.</summary>
    public abstract void Seal();
}
