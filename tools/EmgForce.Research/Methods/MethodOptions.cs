namespace EmgForce.Research.Methods;

/// <summary>How recordings are presented to a method.</summary>
internal sealed record MethodOptions
{
    /// <summary>The mains frequency, and for board models the board and the number of channels.</summary>
    public TrainingOptions Training { get; init; } = new();

    /// <summary>Per muscle, its electrodes in the order in which they lie: a list as <c>--emg</c> takes it.</summary>
    public IReadOnlyList<string> Muscles { get; init; } = [];

    /// <summary>
    /// Whether neighbouring electrodes are subtracted: within each muscle, or along all the channels if none is named.
    /// </summary>
    public bool SingleDifferential { get; init; }

    /// <summary>Replaces each desktop method's own window length.</summary>
    public double? WindowS { get; init; }

    /// <summary>Replaces the window features of each desktop method that has some.</summary>
    public IReadOnlyList<string>? Features { get; init; }
}
