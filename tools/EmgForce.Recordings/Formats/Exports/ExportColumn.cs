namespace EmgForce.Recordings.Formats.Exports;

/// <summary>What a maker's layout says of one column.</summary>
/// <param name="Role">Null leaves it to the label; <see cref="SignalRole.Other"/> means certainly unused.</param>
internal sealed record ExportColumn(string Label, SignalRole? Role, string Unit = "")
{
    public ColumnUse Use => Role is SignalRole.Time or SignalRole.Counter ? ColumnUse.Exact : ColumnUse.Number;

    /// <summary>Boards write every input whether or not it is on, so a constant one is no target.</summary>
    public Signal ToSignal(CellColumn cells, double rateHz, List<string> notes)
    {
        bool idle = cells.Count == 0 ? Role != SignalRole.Emg || cells.FirstText is null
            : Role is null or SignalRole.Target && cells is { Values.Length: > 1, FirstText: null }
                && !cells.Values.ContainsAnyExcept(cells.Values[0]);
        SignalRole? role = idle && Role != SignalRole.Time ? SignalRole.Other : Role;
        Signal signal = cells.ToSignal(Label, role ?? SignalRole.Other, Unit, rateHz, notes);
        return role == SignalRole.Other ? signal with { Label = RoleTag.Add(Label, SignalRole.Other) } : signal;
    }
}
