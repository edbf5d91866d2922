namespace EmgForce.Control.Safety;

/// <summary>The newest faults since power-up, oldest first.</summary>
internal sealed class FaultLog
{
    public const int Capacity = 16;

    private readonly int[] _entries = new int[3 * Capacity];
    private int _oldest;

    public int Count { get; private set; }

    /// <summary>How many were ever added, the overwritten ones included. It wraps.</summary>
    public int Total { get; private set; }

    public Fault FaultAt(int index) => (Fault)_entries[Slot(index)];

    /// <summary>Seconds since power-up.</summary>
    public int TimeAt(int index) => _entries[Slot(index) + 1];

    /// <summary>By the fault: a mask of channels, a joint, a front-end fault, millivolts or milliseconds.</summary>
    public int DetailAt(int index) => _entries[Slot(index) + 2];

    internal void Add(Fault fault, int timeS, int detail)
    {
        int slot = Slot(Count);
        _entries[slot] = (int)fault;
        _entries[slot + 1] = timeS;
        _entries[slot + 2] = detail;
        Total++;
        if (Count < Capacity)
        {
            Count++;
        }
        else
        {
            _oldest = (_oldest + 1) % Capacity;
        }
    }

    private int Slot(int index) => 3 * ((_oldest + index) % Capacity);
}
