using EmgForce.Control.Scheduling;
using EmgForce.Link;

namespace EmgForce.Control.Storage;

/// <summary>A trial model runs only while its program keeps asking. Then the limb is stopped, and the wearer's own model is back.</summary>
internal sealed class TrialLease(Device device, ModelStore models) : IPeriodicTask
{
    private int _holder;
    private long _endsAtUs;

    public void Grant(int holder, long nowUs)
    {
        _holder = holder;
        _endsAtUs = nowUs + (Protocol.TrialLeaseMs * 1000);
    }

    /// <summary>False if this holder has no trial, or no longer.</summary>
    public bool Renew(int holder, long nowUs)
    {
        if (models.Trial == null || holder != _holder || nowUs >= _endsAtUs)
        {
            return false;
        }

        Grant(holder, nowUs);
        return true;
    }

    public void Tick(long nowUs)
    {
        if (models.Trial == null || nowUs < _endsAtUs)
        {
            return;
        }

        // Repeated until the models are swapped, so that no acknowledgement in between can arm the trial again.
        device.Supervisor.StopLapsedTrial();
        if (device.Arbiter.IsStill(nowUs))
        {
            models.EndTrial();
        }
    }
}
