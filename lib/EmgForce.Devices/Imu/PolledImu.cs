using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Imu;

/// <summary>Starts a chip, reads it, notices its loss and brings it back. While it is missing, the last reading stands.</summary>
internal sealed class PolledImu(StartStep firstStep, Burst firstBurst, IClock clock) : IImu
{
    private const int PowerUpUs = 100_000;

    // Longer than the slowest sensor's period of 12.5 ms, so that a working chip always has a new sample.
    private const int ReadingGapUs = 15_000;
    private const int FirstRetryUs = 100_000;
    private const int LongestRetryUs = 1_600_000;

    // A call this slow met a stuck bus, and each retry would stall the whole loop as long again.
    private const int SlowCallUs = 50_000;
    private const int FirstSlowRetryUs = 60_000_000;
    private const int LongestSlowRetryUs = 960_000_000;

    private readonly int[] _reading = new int[ImuReading.Length];
    private readonly StartStep _firstStep = firstStep;
    private readonly Burst _firstBurst = firstBurst;
    private StartStep? _starting = firstStep;
    private ImuState _state = ImuState.Starting;
    private long _dueUs = clock.NowUs() + PowerUpUs;
    private Burst _burst = firstBurst;
    private bool _missedOne;
    private int _retryUs = FirstRetryUs;
    private int _slowRetryUs = FirstSlowRetryUs;

    public ImuState State => _state;

    public bool MissedOne => _missedOne;

    public bool HasBlocked => _slowRetryUs > FirstSlowRetryUs;

    public int ChipId { get; private set; } = -1;

    public int[] Reading => _reading;

    public bool Step(long nowUs)
    {
        if (nowUs < _dueUs)
        {
            return false;
        }

        if (_starting != null)
        {
            return Start(_starting, nowUs);
        }

        if (!_burst.ReadInto(_reading))
        {
            Fail(nowUs, forgivable: !_missedOne);
            return false;
        }

        if (_burst.Next != null)
        {
            _burst = _burst.Next;
            return true;
        }

        _burst = _firstBurst;
        if (_missedOne || _state != ImuState.Running)
        {
            _missedOne = false;
            _retryUs = FirstRetryUs;
            _state = ImuState.Running;
        }

        _dueUs = nowUs + ReadingGapUs;
        return false;
    }

    private bool Start(StartStep step, long nowUs)
    {
        if (!Perform(step))
        {
            Fail(nowUs, forgivable: false);
            return false;
        }

        _starting = step.Next;
        if (step.PauseUs == 0)
        {
            return true;
        }

        _dueUs = clock.NowUs() + step.PauseUs;
        return false;
    }

    private bool Perform(StartStep step)
    {
        RegisterPort port = step.Port;
        if (step.Action == StartAction.Write)
        {
            return port.Write(step.Register, step.Value);
        }

        int answer = port.Read(step.Register, 1) ? port.Bytes[RegisterPort.First] : -1;
        if (step.Action == StartAction.Identify)
        {
            ChipId = answer;
        }

        return answer == step.Value;
    }

    private void Fail(long calledUs, bool forgivable)
    {
        long nowUs = clock.NowUs();
        bool slow = nowUs - calledUs > SlowCallUs;
        _burst = _firstBurst;
        _missedOne = forgivable && !slow;
        if (_missedOne)
        {
            _dueUs = calledUs + ReadingGapUs;
            return;
        }

        _state = ImuState.Missing;
        _starting = _firstStep;
        if (slow)
        {
            // Never shortened again: a bus that sticks now and then is no better than one that stays stuck.
            _dueUs = nowUs + _slowRetryUs;
            _slowRetryUs = _slowRetryUs < LongestSlowRetryUs ? 2 * _slowRetryUs : LongestSlowRetryUs;
        }
        else
        {
            _dueUs = nowUs + _retryUs;
            _retryUs = _retryUs < LongestRetryUs ? 2 * _retryUs : LongestRetryUs;
        }
    }
}
