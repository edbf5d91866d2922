namespace EmgForce.Control.Storage;

/// <summary>How a model became the active one, which decides what the wearer's undo does. The numbers are stored.</summary>
internal enum ModelOrigin
{
    /// <summary>By a deploy, a rollback or an undo. The button cannot take it back.</summary>
    Placed = 0,

    /// <summary>The button made it from the model in the other slot.</summary>
    Adapted = 1,

    /// <summary>The button made it on a board that had none.</summary>
    Built = 2,
}
