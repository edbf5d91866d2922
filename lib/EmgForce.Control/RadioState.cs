namespace EmgForce.Control;

/// <summary>Whether the processor's radios were started at this boot. The numbers are the link's.</summary>
internal enum RadioState
{
    /// <summary>The platform does not manage them: a Linux board, or a simulated one.</summary>
    Unmanaged,
    Off,
    On,

    /// <summary>The runtime keeps its settings in a form that the firmware does not know.</summary>
    Unknown,
}
