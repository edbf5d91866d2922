using EmgForce.Devices.Buses;

namespace EmgForce.Control.Native;

/// <summary>
/// An accelerated board's lines to its two watchdogs. Both hear from it at every tick, so that a pause of 100 ms, which
/// loses no frame here, trips neither.
/// </summary>
internal sealed class NativeWatchdog(IAccelerator accelerator, IOutputPin? heartbeat, IOutputPin? enable)
{
    private bool _beatHigh;
    private bool _enabled;

    /// <param name="healthy">False after a stall, in which the native side may have dropped the enable line.</param>
    public void Tick(bool healthy)
    {
        accelerator.Feed();
        if (healthy)
        {
            _beatHigh = !_beatHigh;
            heartbeat?.Write(_beatHigh);

            // A tick after the stall, so that the limb has been told to hold.
            if (!_enabled)
            {
                enable?.Write(true);
            }
        }

        _enabled = healthy;
    }
}
