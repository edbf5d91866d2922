using EmgForce.Control.Panel;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Imu;
using EmgForce.Dsp;

namespace EmgForce.Control;

// What runs when.
public sealed partial class Device
{
    /// <summary>Returns false when there was nothing to do.</summary>
    public bool Step()
    {
        long nowUs = _clock.NowUs();
        if (nowUs > _load.RecordAtUs)
        {
            _load.Review(nowUs);
        }

        _load.RecordAtUs = nowUs + _load.WorstUs;
        bool read;
        if (_idle)
        {
            _idle = false;
            read = _source.Poll(nowUs, idle: true);
        }
        else
        {
            read = nowUs >= _source.PollAtUs && _source.Poll(nowUs, idle: false);
        }

        if (nowUs >= _choresAtUs)
        {
            DoChore(nowUs);
        }
        else if (_decoding)
        {
            if (_decoder.Step())
            {
                _decoding = false;
                Schedule(Chores.Decide);
            }
        }
        else if (_source.WaitingHops > 0 && nowUs + SliceLeadUs < _source.PollAtUs)
        {
            if ((_sums = _source.Step(Service)) != null)
            {
                Schedule(Chores.Imu);
            }
        }
        else
        {
            _served = true;
            return !(_idle = Service == null || !Service.Step(nowUs)) || (read ? CollectIfDue(nowUs) : _load.Rest(nowUs));
        }

        return true;
    }

    /// <summary>For a step that had nothing to do but read a frame, and so has most of a period to spare. Returns true.</summary>
    private bool CollectIfDue(long nowUs)
    {
        if (nowUs >= _collectAtUs && nowUs < _source.PollAtUs - CollectMarginUs)
        {
            _collectAtUs = nowUs + CollectUs;
            _collector?.Collect();
        }

        return true;
    }

    private void Schedule(Chores chore)
    {
        _chores |= chore;
        _choresAtUs = 0;
    }

    private void DoChore(long nowUs)
    {
        // The lowest flag, unless the tick is due.
        Chores chore = nowUs >= _tickAtUs ? Chores.None : (Chores)((int)_chores & -(int)_chores);
        _chores ^= chore;
        switch (chore)
        {
            case Chores.None:
                Tick(nowUs);
                if (_kernel != null)
                {
                    // With the accelerator, steps are dearer than their length.
                    _chores ^= Chores.Supervise;
                    Supervise(nowUs);
                }

                break;
            case Chores.Supervise:
                Supervise(nowUs);
                break;
            case Chores.Limb:
                if (_limb.Step(nowUs))
                {
                    _chores |= Chores.Limb;
                }
                else if (_limbReports && _limb.Health != _watch.LimbHealth)
                {
                    // Asking and hearing nothing has already taken three ticks, so the news cannot wait for a fourth.
                    Enforce(nowUs, 0);
                }

                break;
            case Chores.Decide:
                Decide(nowUs);
                break;
            case Chores.Imu:
                StepImu(nowUs);
                break;
            default:
                _ = Service != null && Service.Step(nowUs);
                break;
        }

        _choresAtUs = _chores == Chores.None ? _tickAtUs : 0;
    }

    private void Tick(long nowUs)
    {
        long pausedUs = nowUs - _tickAtUs + TickUs;
        _tickAtUs = nowUs + TickUs;

        // Flash writes stall the loop too, but only while it is disarmed.
        _stalledMs = pausedUs > StallUs && _supervisor.Armed ? (int)(pausedUs / 1000) : _stalledMs;
        _panel.Tick(healthy: pausedUs <= StallUs);

        // The link gets a turn even from a loop that is never idle.
        _chores |= _served ? Chores.Supervise : Chores.Supervise | Chores.Link;
        _served = false;
    }

    private void Supervise(long nowUs)
    {
        Enforce(nowUs, _stalledMs);
        if (_stalledMs > 0)
        {
            _imuBlocks = _imu != null && _imu.HasBlocked;
            _stalledMs = 0;
        }

        if (_imuInDoubt)
        {
            _chores |= Chores.Imu;
        }

        if (FrontEnd.State != FrontEndState.Running)
        {
            // Without hops to pace it, the IMU must still start, so that the self-test can report on it.
            _chores |= Chores.Imu;
        }
        else if (((_leadOffMask = _source.LeadOffMask) & _listenedMask) != 0 && _supervisor.Armed)
        {
            // A slow pipeline would take too long to say what a lifted electrode means, so the limb waits for it.
            Pause();
        }

        _chores = _limb.Step(nowUs) ? _chores : _chores & ~Chores.Limb;
        if (((int)_panel.Gesture | (int)_status.Routine) != 0)
        {
            Gesture gesture = _panel.TakeGesture();
            _routine?.Tick(gesture, nowUs);
            if (gesture == Gesture.DoubleClick)
            {
                Arm();
            }
        }
    }

    private void StepImu(long nowUs)
    {
        // A stuck I2C bus blocks for a second. After one such stall, looking for the IMU waits until the limb is disarmed.
        if (_imu != null && !(_imuBlocks && _supervisor.Armed && _imu.State == ImuState.Missing) && _imu.Step(nowUs))
        {
            if (_kernel == null)
            {
                Schedule(Chores.Imu);
                return;
            }

            // No frame waits on this step, and each further one would cost more than a read.
            while (_imu.Step(nowUs))
            {
            }
        }

        if (_imu != null && (_imuInDoubt || _imu.MissedOne))
        {
            SettleImuDoubt(_imu, nowUs);
        }

        if (_sums != null && !_decoding)
        {
            _decoder.Begin(_sums, _imu != null && _imu.State == ImuState.Running ? _imu.Reading : null);
            _decoding = true;
        }
    }

    /// <summary>Two long hops would be too slow, so a failed read is retried at the next tick, and a loss takes effect at once.</summary>
    private void SettleImuDoubt(IImu imu, long nowUs)
    {
        _imuInDoubt = imu.MissedOne;
        if (imu.State == ImuState.Missing && (_listenedMask & LossPlan.ImuBit) != 0 && _supervisor.Armed)
        {
            _watch.NoteLosses(_decoder.Stage.LostMask | LossPlan.ImuBit, _decoder.Model.Inputs.Losses);
            _supervisor.Impaired = true;
            Enforce(nowUs, 0);
        }
    }
}
