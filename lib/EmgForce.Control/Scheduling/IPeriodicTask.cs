namespace EmgForce.Control.Scheduling;

/// <summary>
/// Work that is due every 25 ms, unless the wearer is driving their own model and the button is idle. It may stall the
/// loop only while the arbiter says that the limb is still.
/// </summary>
internal interface IPeriodicTask
{
    void Tick(long nowUs);
}
