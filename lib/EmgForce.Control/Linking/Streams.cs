using EmgForce.Binary;
using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>Knows which telemetry a client has subscribed to, and when a status is due.</summary>
internal sealed class Streams(Device device, FrameLayout layout, TransmitQueue queue, IChecksum checksum)
{
    // A status goes out even when no decisions are made, which is when it matters most.
    private const int LongestStatusGapUs = 200_000;

    /// <summary>Null unless samples are wanted.</summary>
    public SampleWriter? Samples;

    /// <summary>Whether <see cref="Step"/> has work.</summary>
    public bool Pending;

    private readonly DeviceStatus _status = device.Status;
    private readonly SampleWriter _samples = new(device, layout, queue, checksum);
    private readonly MessageWriter _statusFrame = new(StatusWriter.MaxBytes, checksum);
    private readonly StatusWriter _statusWriter = new(device);
    private int _statusEvery;
    private int _statusDecision;
    private long _statusDueUs;
    private long _lapseUs;

    public void Subscribe(int streams, int statusEvery, long nowUs)
    {
        Samples = (streams & (Protocol.SampleStream | Protocol.ImuStream)) != 0 ? _samples : null;
        _samples.Imu = (streams & Protocol.ImuStream) != 0 ? device.Imu : null;

        // The count of decisions may have come half-way round since the last subscription.
        _statusDecision = _statusEvery == 0 ? _status.Decisions - statusEvery : _statusDecision;
        _statusEvery = statusEvery;
        _lapseUs = nowUs + (Protocol.SubscriptionMs * 1000);
    }

    /// <summary>Call a few times a second.</summary>
    public void Tick(long nowUs)
    {
        if (nowUs >= _lapseUs)
        {
            Samples = null;
            _statusEvery = 0;
        }
        else if (nowUs >= _statusDueUs && _statusEvery > 0)
        {
            BeginStatus(nowUs);
        }
    }

    /// <summary>True if it leaves work pending.</summary>
    public bool OnDecision(long nowUs)
    {
        if (_statusEvery > 0)
        {
            _statusDueUs = nowUs + LongestStatusGapUs;
            if (_status.Decisions - _statusDecision >= _statusEvery)
            {
                BeginStatus(nowUs);
            }
        }

        return Pending;
    }

    public void Step()
    {
        if (_statusWriter.Continue(_statusFrame))
        {
            Pending = false;
            queue.AddTelemetry(_statusFrame);
        }
    }

    private void BeginStatus(long nowUs)
    {
        _statusDecision = _status.Decisions;
        _statusDueUs = nowUs + LongestStatusGapUs;
        if (!Pending)
        {
            _statusFrame.Begin((int)MessageType.Status);
            Pending = true;
        }
    }
}
