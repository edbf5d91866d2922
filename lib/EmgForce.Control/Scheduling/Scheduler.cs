using System;
using EmgForce.Control.Panel;
using EmgForce.Control.Safety;
using EmgForce.Control.Sampling;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Dsp;

namespace EmgForce.Control.Scheduling;

/// <summary>
/// What runs when. Each step serves the front end, and then does one bounded piece of the most urgent work: safety, the
/// limb, the next decision, filtering, and last the link.
/// </summary>
internal sealed class Scheduler(DeviceParts parts, Controller controller, FaultWatch watch)
{
    private const int TickUs = 25_000;

    /// <summary>A pause this long is a fault. It is just short of the external watchdog's 150 ms.</summary>
    private const int StallUs = 140_000;

    /// <summary>Filtering is the longest slice, so it does not start this close to a frame.</summary>
    private const int SliceLeadUs = 380;
    private const int CollectUs = 250_000;
    private const int CollectMarginUs = 1200;

    /// <summary>The link, if there is one.</summary>
    public IDeviceService? Service;
    public IPeriodicTask[] Tasks = new IPeriodicTask[0];

    private readonly IClock _clock = parts.Clock;
    private readonly HopSource _source = parts.Source;
    private readonly ILimb _limb = parts.Limb;
    private readonly ControlPanel _panel = parts.Panel;
    private readonly DeviceStatus _status = parts.Status;
    private readonly LoadMeter _load = parts.Status.Load;
    private readonly ImuPoller? _imu = parts.Imu == null ? null : new ImuPoller(parts.Imu, parts.Status, parts.Accelerator != null);

    /// <summary>The hop on its way to a decision.</summary>
    private HopSums? _sums;

    /// <summary>Null unless that hop is being decoded.</summary>
    private Decoder? _decoding;

    /// <summary>A hop that has been decided, and waits for the controller's listener.</summary>
    private HopSums? _unheard;
    private PendingWork _pending;
    private long _pendingAtUs;
    private long _tickAtUs;
    private long _collectAtUs = parts.Collector == null ? long.MaxValue : 0;
    private bool _idle;
    private bool _linkServed;

    /// <summary>What comes before decoding and filtering, the most urgent first. The tick comes before them all.</summary>
    [Flags]
    private enum PendingWork
    {
        None = 0,
        Supervise = 1,
        Limb = 2,
        Decide = 4,
        Imu = 8,
        Link = 16,
    }

    public long WakeAtUs => _source.WakeAtUs < _tickAtUs ? _source.WakeAtUs : _tickAtUs;

    /// <summary>Returns false when there was nothing to do.</summary>
    public bool Step()
    {
        long nowUs = _clock.NowUs();
        LoadMeter load = _load;
        if (nowUs > load.RecordAtUs)
        {
            load.Review(nowUs);
        }

        load.RecordAtUs = nowUs + load.WorstUs;
        HopSource source = _source;
        bool read = (_idle || nowUs >= source.PollAtUs) && source.Poll(nowUs, _idle);
        _idle = false;
        if (nowUs >= _pendingAtUs)
        {
            DoPendingWork(nowUs);
        }
        else if (_decoding != null)
        {
            if (_decoding.Step())
            {
                _decoding = null;
                Schedule(PendingWork.Decide);
            }
        }
        else if (_unheard != null && HasPeriodToSpare(read))
        {
            controller.Listener?.OnHop(_unheard);
            _unheard = null;
        }
        else if (source.WaitingHops > 0 && nowUs + SliceLeadUs < source.PollAtUs && _unheard == null)
        {
            _sums = source.Step(Service);
            if (_sums != null)
            {
                Schedule(PendingWork.Imu);
            }
        }
        else
        {
            _linkServed = true;
            if (Service == null || !Service.Step(nowUs))
            {
                _idle = true;
                bool collected = nowUs >= _collectAtUs && TryCollect(nowUs, read);
                return read || collected || load.Rest(nowUs);
            }
        }

        return true;
    }

    /// <summary>Has a change from outside the loop take effect at once.</summary>
    public void Enforce()
    {
        controller.Enforce(_clock.NowUs());
        Schedule(PendingWork.Limb);
    }

    /// <summary>Forgets the hop under way, for when the signal path starts over.</summary>
    public void DropHop()
    {
        _sums = null;
        _decoding = null;
        _unheard = null;
        _pending &= ~PendingWork.Decide;
    }

    /// <summary>Whether work that cannot be sliced may start. On a stock board that is just after a frame has been read.</summary>
    private bool HasPeriodToSpare(bool justRead) => justRead || parts.Accelerator != null;

    /// <summary>Left alone, the runtime collects when its heap is full, which over PSRAM outlasts <see cref="StallUs"/>.</summary>
    private bool TryCollect(long nowUs, bool justRead)
    {
        if (!HasPeriodToSpare(justRead) || nowUs >= _source.PollAtUs - CollectMarginUs)
        {
            return false;
        }

        _collectAtUs = nowUs + CollectUs;
        parts.Collector!.Collect();
        return true;
    }

    private void Schedule(PendingWork work)
    {
        _pending |= work;
        _pendingAtUs = 0;
    }

    private void DoPendingWork(long nowUs)
    {
        // The lowest flag, unless the tick is due.
        PendingWork work = nowUs >= _tickAtUs ? PendingWork.None : (PendingWork)((int)_pending & -(int)_pending);
        _pending ^= work;
        switch (work)
        {
            case PendingWork.None:
                Tick(nowUs);
                break;
            case PendingWork.Supervise:
                Supervise(nowUs);
                break;
            case PendingWork.Limb:
                StepLimb(nowUs);
                break;
            case PendingWork.Decide:
                controller.Decide(_sums!, nowUs);
                _unheard = controller.Listener == null || _status.IsArmed ? null : _sums;
                _sums = null;
                _pending |= PendingWork.Limb;
                break;
            case PendingWork.Imu:
                StepImu(nowUs);
                break;
            default:
                _ = Service != null && Service.Step(nowUs);
                break;
        }

        _pendingAtUs = _pending == PendingWork.None ? _tickAtUs : 0;
    }

    private void Tick(long nowUs)
    {
        long pausedUs = nowUs - _tickAtUs + TickUs;
        bool keepsTime = pausedUs <= StallUs;
        _tickAtUs = nowUs + TickUs;
        _panel.Tick(keepsTime);

        // Flash stalls the loop too, but only while the limb is held.
        if (!keepsTime && _status.IsArmed)
        {
            watch.StalledMs = (int)(pausedUs / 1000);
            _imu?.NoteStall();
        }

        // The link gets a turn even from a loop that is never idle.
        if (!_linkServed)
        {
            _pending |= PendingWork.Link;
        }

        _linkServed = false;
        if (parts.Accelerator == null && !_status.IsArmed)
        {
            // With the tasks, which run while the limb is held, one step would be too long for the next frame.
            _pending |= PendingWork.Supervise;
        }
        else
        {
            Supervise(nowUs);
        }
    }

    private void Supervise(long nowUs)
    {
        if (!_status.IsArmed || _status.OnTrial || _panel.Gesture != Gesture.None)
        {
            nowUs = RunTasks(nowUs);
            controller.Enforce(nowUs);
        }
        else if (watch.HasNews)
        {
            controller.Enforce(nowUs);
        }

        if (parts.FrontEnd.State == FrontEndState.Running)
        {
            controller.CheckContact();
        }
        else
        {
            // Without hops to pace it, the IMU must still start, so that the self-test can report on it.
            _pending |= PendingWork.Imu;
        }

        if (_imu != null && _imu.InDoubt)
        {
            _pending |= PendingWork.Imu;
        }

        _pending = _limb.Step(nowUs) ? _pending | PendingWork.Limb : _pending & ~PendingWork.Limb;
    }

    /// <summary>Returns the time after them, since a task may take long.</summary>
    private long RunTasks(long nowUs)
    {
        foreach (IPeriodicTask task in Tasks)
        {
            task.Tick(nowUs);
        }

        return _clock.NowUs();
    }

    private void StepLimb(long nowUs)
    {
        if (_limb.Step(nowUs))
        {
            _pending |= PendingWork.Limb;
        }
        else if (_limb.Health != watch.LimbHealth)
        {
            // Asking and hearing nothing has already taken three ticks, so the news cannot wait for a fourth.
            Enforce();
        }
    }

    private void StepImu(long nowUs)
    {
        ImuPoller? imu = _imu;
        if (imu != null && imu.Step(nowUs))
        {
            _pending |= PendingWork.Imu;
            return;
        }

        int[]? reading = imu?.Reading;
        if (imu != null && reading == null)
        {
            controller.NoteImuLost(nowUs);
            _pending |= PendingWork.Limb;
        }

        if (_sums != null && _decoding == null)
        {
            _decoding = controller.Decoder;
            _decoding.Begin(_sums, reading);
        }
    }
}
