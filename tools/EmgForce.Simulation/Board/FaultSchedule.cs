namespace EmgForce.Simulation.Board;

/// <summary>The faults that are in force, and those to come.</summary>
internal sealed class FaultSchedule
{
    private readonly List<(InjectedFault Fault, long StartUs, long EndUs)> _entries = [];
    private readonly int[] _values = new int[Enum.GetValues<FaultKind>().Length];

    public long NextChangeUs { get; private set; } = long.MaxValue;

    /// <summary>0 while not in force; otherwise a mask of channels or joints, or the fault's size, or -1.</summary>
    public int this[FaultKind kind] => _values[(int)kind];

    public bool Has(FaultKind kind) => _values[(int)kind] != 0;

    public void Add(InjectedFault fault, long nowUs)
    {
        long startUs = nowUs + (long)Math.Round(fault.StartS * 1e6);
        _entries.Add((fault, startUs, double.IsFinite(fault.Seconds) ? startUs + (long)Math.Round(fault.Seconds * 1e6) : long.MaxValue));
    }

    public void Clear() => _entries.Clear();

    public void Update(long nowUs)
    {
        Array.Clear(_values);
        NextChangeUs = long.MaxValue;
        _entries.RemoveAll(entry => entry.EndUs < nowUs);
        foreach ((InjectedFault fault, long startUs, long endUs) in _entries)
        {
            // A fault of no length still happens, for a microsecond.
            if (startUs > nowUs || endUs > nowUs || startUs == nowUs)
            {
                NextChangeUs = Math.Min(NextChangeUs, startUs > nowUs ? startUs : Math.Max(endUs, nowUs + 1));
                if (startUs <= nowUs)
                {
                    Enforce(fault);
                }
            }
        }
    }

    private void Enforce(InjectedFault fault)
    {
        ref int value = ref _values[(int)fault.Kind];
        value = fault.IsOnElectrodes || fault.IsOnActuators ? value | (fault.Argument == 0 ? -1 : 1 << (fault.Argument - 1))
            : fault.Size > 0 ? fault.Size
            : -1;
    }
}
