namespace EmgForce.Recordings.Formats.Csv;

/// <summary>A column of a plain table, with the role that its heading or its first values settle, if any.</summary>
internal sealed record TableColumn(Heading Heading, SignalRole Role, CellColumn Cells)
{
    public string Label => Heading.Label;

    /// <summary>Whether it may be EMG, IMU or a target.</summary>
    public bool Measures =>
        Role is not (SignalRole.Time or SignalRole.Counter) && Cells.Count > 0 && !new LabelClues(Label).NamesBookkeeping;

    public bool NamesEmg => Role == SignalRole.Emg || (Measures && new LabelClues(Label) is { NamesEmg: true } or { NamesChannel: true });
}
