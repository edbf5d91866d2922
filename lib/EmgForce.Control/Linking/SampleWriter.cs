using System;
using EmgForce.Binary;
using EmgForce.Devices.Imu;
using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>Sends a hop's frames with the IMU reading that preceded them. Fixed places make the fields cheap to write.</summary>
internal sealed class SampleWriter
{
    public const int IndexAt = Protocol.HeaderBytes;
    public const int LayoutAt = CountAt + 1;
    public const int AxesAt = LayoutAt + FrameLayout.Bytes;
    public const int FramesAt = ImuAt + (2 * Protocol.ImuValues);
    public const int MostFrameBytes = Protocol.HeaderBytes + Protocol.MaxPayload - FramesAt;

    private const int CountAt = IndexAt + 4;
    private const int ImuAt = AxesAt + 1;

    /// <summary>Null unless its readings are wanted.</summary>
    public IImu? Imu;

    private readonly FrameLayout _layout;
    private readonly TransmitQueue _queue;
    private readonly NativeQueue? _native;
    private readonly MessageWriter _message;
    private readonly int _axes;

    public SampleWriter(Device device, FrameLayout layout, TransmitQueue queue, IChecksum checksum)
    {
        _layout = layout;
        _queue = queue;
        _native = queue as NativeQueue;
        _axes = Imus.Axes(device.Board.Imu);
        _message = new MessageWriter(Protocol.MaxPayload, checksum);
        _message.Begin((int)MessageType.Samples);
    }

    public void Send(byte[] frames, int offset, int frameCount, int firstSample)
    {
        byte[] layout = _layout.Current();
        int frameBytes = layout[FrameLayout.FrameBytesAt];
        if (frameBytes == 0)
        {
            return;
        }

        MessageWriter message = _message;
        byte[] bytes = message.Bytes;
        Array.Copy(layout, 0, bytes, LayoutAt, FrameLayout.Bytes);
        if (Imu != null && Imu.State == ImuState.Running)
        {
            WriteImu(bytes, Imu.Reading);
        }

        if (_native != null)
        {
            message.End = IndexAt;
            message.WriteInt32(firstSample);
            _native.AddSamples(bytes, frames, frameCount, MostFrameBytes / frameBytes);
            bytes[AxesAt] = 0;
            return;
        }

        while (true)
        {
            int count = frameCount * frameBytes > MostFrameBytes ? MostFrameBytes / frameBytes : frameCount;
            int size = count * frameBytes;
            bytes[IndexAt] = (byte)firstSample;
            bytes[IndexAt + 1] = (byte)(firstSample >> 8);
            bytes[IndexAt + 2] = (byte)(firstSample >> 16);
            bytes[IndexAt + 3] = (byte)(firstSample >> 24);
            bytes[CountAt] = (byte)count;
            Array.Copy(frames, offset, bytes, FramesAt, size);
            message.End = FramesAt + size;
            _queue.AddTelemetry(message);
            bytes[AxesAt] = 0;
            if (count == frameCount)
            {
                return;
            }

            frameCount -= count;
            firstSample += count;
            offset += size;
        }
    }

    // Unrolled, since a loop would double the cost.
    private void WriteImu(byte[] bytes, int[] reading)
    {
        int value;
        bytes[AxesAt] = (byte)_axes;
        bytes[ImuAt] = (byte)(value = reading[0]);
        bytes[ImuAt + 1] = (byte)(value >> 8);
        bytes[ImuAt + 2] = (byte)(value = reading[1]);
        bytes[ImuAt + 3] = (byte)(value >> 8);
        bytes[ImuAt + 4] = (byte)(value = reading[2]);
        bytes[ImuAt + 5] = (byte)(value >> 8);
        bytes[ImuAt + 6] = (byte)(value = reading[3]);
        bytes[ImuAt + 7] = (byte)(value >> 8);
        bytes[ImuAt + 8] = (byte)(value = reading[4]);
        bytes[ImuAt + 9] = (byte)(value >> 8);
        bytes[ImuAt + 10] = (byte)(value = reading[5]);
        bytes[ImuAt + 11] = (byte)(value >> 8);
        if (_axes > ImuReading.Field)
        {
            bytes[ImuAt + 12] = (byte)(value = reading[6]);
            bytes[ImuAt + 13] = (byte)(value >> 8);
            bytes[ImuAt + 14] = (byte)(value = reading[7]);
            bytes[ImuAt + 15] = (byte)(value >> 8);
            bytes[ImuAt + 16] = (byte)(value = reading[8]);
            bytes[ImuAt + 17] = (byte)(value >> 8);
        }
    }
}
