namespace EmgForce.Training;

/// <summary>How the channels lie on the limb.</summary>
internal enum ElectrodeLayout
{
    /// <summary>Evenly round it, in order, as in a cuff. The controller can then find that they have turned.</summary>
    Ring,

    /// <summary>Each on a muscle of its own.</summary>
    Separate,
}
