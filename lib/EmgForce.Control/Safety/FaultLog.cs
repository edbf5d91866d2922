using System;

namespace EmgForce.Control.Safety;

/// <summary>The newest faults, oldest first, kept as the bytes that are stored and sent.</summary>
internal sealed class FaultLog
{
    public const int Capacity = 24;
    public const int MaxBytes = EntriesAt + (Capacity * EntryBytes);

    private const int CountAt = 2;
    private const int EntriesAt = 3;
    private const int EntryBytes = 11;

    /// <summary>This run's number (2) and a count (1). Then per entry: fault (1), run (2), seconds since power-up (4), detail (4).</summary>
    public readonly byte[] Bytes = new byte[MaxBytes];

    /// <summary>Whether there are entries that flash does not have.</summary>
    public bool Unsaved;

    public int Count => Bytes[CountAt];

    public int Length => EntriesAt + (Count * EntryBytes);

    public static bool IsWellFormed(byte[] bytes, int at) => bytes[at + CountAt] <= Capacity;

    /// <summary>Goes on from what earlier runs stored, as the next run.</summary>
    public void Continue(byte[] stored, int at)
    {
        Array.Copy(stored, at, Bytes, 0, MaxBytes);
        LittleEndian.Put(Bytes, 0, LittleEndian.Get(Bytes, 0, 2) + 1, 2);
    }

    public Fault FaultAt(int index) => (Fault)Bytes[EntriesAt + (index * EntryBytes)];

    /// <param name="fault">What happened.</param>
    /// <param name="nowUs">When.</param>
    /// <param name="detail">By the fault: a mask of channels, a joint, a front-end fault, millivolts or milliseconds.</param>
    public void Add(Fault fault, long nowUs, int detail)
    {
        if (Count < Capacity)
        {
            Bytes[CountAt]++;
        }
        else
        {
            Array.Copy(Bytes, EntriesAt + EntryBytes, Bytes, EntriesAt, (Capacity - 1) * EntryBytes);
        }

        int at = Length - EntryBytes;
        Bytes[at] = (byte)fault;
        Array.Copy(Bytes, 0, Bytes, at + 1, 2);
        LittleEndian.Put(Bytes, at + 3, (int)(nowUs / 1_000_000), 4);
        LittleEndian.Put(Bytes, at + 7, detail, 4);
        Unsaved = true;
    }
}
