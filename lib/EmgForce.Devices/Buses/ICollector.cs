namespace EmgForce.Devices.Buses;

/// <summary>
/// Also implemented by hardware whose runtime makes garbage in its bus calls. The loop then collects it when a pause
/// does no harm, before the runtime does so at a moment when it would lose a frame.
/// </summary>
public interface ICollector
{
    void Collect();
}
