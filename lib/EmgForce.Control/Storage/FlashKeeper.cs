using EmgForce.Control.Calibration;
using EmgForce.Control.Safety;
using EmgForce.Control.Scheduling;

namespace EmgForce.Control.Storage;

/// <summary>Restores the latches and the stop at boot. Saves them, and the fault log, as soon as the limb is still.</summary>
internal sealed class FlashKeeper : IPeriodicTask
{
    // A loose electrode can raise a fault every second for hours, which must not wear the flash out.
    private const int LogGapUs = 30_000_000;

    /// <summary>Odd, and far more than the stops between two saves usually are.</summary>
    private const int StopCountStride = 37;

    private readonly Device _device;
    private readonly FaultHistory _history;
    private int _savedKept;
    private long _savedAtUs = -LogGapUs;

    public FlashKeeper(Device device, FaultHistory history)
    {
        _device = device;
        _history = history;
        _savedKept = history.Kept;
        device.Supervisor.Restore(history.Kept);

        // So that an acknowledgement of what an earlier run showed does not fit the stops of this one.
        device.Status.StopCount = (history.Saves * StopCountStride) & byte.MaxValue;

        // In doubt, hold: the write that was torn may have been that of a stop.
        if (history.Torn)
        {
            device.Supervisor.Stop(Supervisor.Operator);
        }
    }

    public bool LatchesUnsaved => _device.Supervisor.Kept != _savedKept;

    public void Tick(long nowUs)
    {
        DeviceStatus status = _device.Status;
        bool logIsDue = _device.Log.Unsaved && nowUs - _savedAtUs >= LogGapUs && status.Recalibration == RecalibrationPhase.Idle;
        if ((LatchesUnsaved || logIsDue) && _device.Arbiter.IsStill(nowUs))
        {
            _savedAtUs = nowUs;
            Save();
            _device.Watch.ExcuseStall(nowUs, _device.Parts.Clock.NowUs());
        }

        status.LatchesUnsaved = LatchesUnsaved;
    }

    /// <summary>Only while the limb is still. A write that fails is not repeated, so broken flash cannot keep the limb from arming.</summary>
    public void Save()
    {
        _savedKept = _device.Supervisor.Kept;
        _history.Save(_savedKept);
    }
}
