using EmgForce.Binary;
using EmgForce.Devices.Imu;
using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>Writes the telemetry that a client has subscribed to.</summary>
internal sealed class Streams(IDevice device, FrameLayout layout, TransmitQueue queue, IChecksum checksum)
{
    private const int SamplesHeaderBytes = 4 + 1 + FrameLayout.Bytes;
    private const int ImuValues = 9;

    // A status goes out even when no decisions are made, which is when it matters most.
    private const int LongestStatusGapUs = 200_000;

    public bool SendsSamples;

    /// <summary>Whether <see cref="Step"/> has work.</summary>
    public bool Pending;

    private readonly DeviceStatus _status = device.Status;
    private readonly MessageWriter _frame = new(Protocol.MaxPayload, checksum);
    private readonly MessageWriter _statusFrame = new(StatusWriter.MaxBytes, checksum);
    private readonly StatusWriter _statusWriter = new(device);
    private bool _sendsImu;
    private int _statusEvery;
    private int _statusDecision;
    private long _statusDueUs;
    private long _lapseUs;
    private bool _imuDue;
    private bool _statusDue;

    public void Subscribe(int streams, int statusEvery, long nowUs)
    {
        SendsSamples = (streams & Protocol.SampleStream) != 0;
        _sendsImu = (streams & Protocol.ImuStream) != 0 && device.Imu != null;
        _statusEvery = statusEvery;
        _lapseUs = nowUs + (Protocol.SubscriptionMs * 1000);
    }

    /// <summary>Call a few times a second.</summary>
    public void Tick(long nowUs)
    {
        if (nowUs >= _lapseUs)
        {
            SendsSamples = _sendsImu = false;
            _statusEvery = 0;
        }
        else if (_statusEvery > 0 && nowUs >= _statusDueUs)
        {
            BeginStatus(nowUs);
        }
    }

    public void OnDecision(long nowUs)
    {
        if (_sendsImu && device.Imu!.State == ImuState.Running)
        {
            Pending = _imuDue = true;
        }

        if (_statusEvery > 0)
        {
            _statusDueUs = nowUs + LongestStatusGapUs;
            if (_status.Decisions - _statusDecision >= _statusEvery)
            {
                BeginStatus(nowUs);
            }
        }
    }

    public void SendSamples(byte[] frames, int offset, int frameCount, int firstSample)
    {
        byte[] described = layout.Current();
        int frameBytes = described[FrameLayout.FrameBytesAt];
        if (frameBytes == 0)
        {
            return;
        }

        int most = (Protocol.MaxPayload - SamplesHeaderBytes) / frameBytes;
        MessageWriter frame = _frame;
        for (int done = 0; done < frameCount; done += most)
        {
            int count = frameCount - done < most ? frameCount - done : most;
            frame.Begin((int)MessageType.Samples);
            frame.WriteInt32(firstSample + done);
            frame.WriteByte(count);
            frame.WriteBytes(described, 0, FrameLayout.Bytes);
            frame.WriteBytes(frames, offset + (done * frameBytes), count * frameBytes);
            queue.AddTelemetry(frame);
        }
    }

    public void Step()
    {
        if (_imuDue)
        {
            _imuDue = false;
            _frame.Begin((int)MessageType.Imu);
            _frame.WriteInt32(_status.LastSample);
            _frame.WriteInt16s(device.Imu!.Reading, ImuValues);
            queue.AddTelemetry(_frame);
        }
        else if (_statusWriter.Continue(_statusFrame))
        {
            _statusDue = false;
            queue.AddTelemetry(_statusFrame);
        }

        Pending = _statusDue;
    }

    private void BeginStatus(long nowUs)
    {
        _statusDecision = _status.Decisions;
        _statusDueUs = nowUs + LongestStatusGapUs;
        if (!_statusDue)
        {
            _statusFrame.Begin((int)MessageType.Status);
            Pending = _statusDue = true;
        }
    }
}
