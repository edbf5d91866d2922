using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>The accelerator's queue, which drains by itself.</summary>
internal sealed class NativeQueue(IAccelerator accelerator, int baud) : TransmitQueue
{
    private const int CapacityBytes = 32_768;

    private readonly int _telemetryBytes = TelemetryBytes(baud, CapacityBytes - ReplyReserveBytes);

    public override void AddTelemetry(MessageWriter frame)
    {
        frame.Seal(++Sequence);
        Dropped += accelerator.Send(frame.Bytes, frame.End, _telemetryBytes) ? 0 : 1;
    }

    public override void Add(MessageWriter frame) =>
        Dropped += accelerator.Send(frame.Bytes, frame.End, _telemetryBytes + ReplyReserveBytes) ? 0 : 1;

    /// <summary>Has the frames split into messages of <paramref name="framesPerMessage"/>, each behind a copy of the head.</summary>
    public void AddSamples(byte[] head, byte[] frames, int frameCount, int framesPerMessage)
    {
        Dropped += accelerator.SendSamples(head, frames, frameCount, Sequence + 1, _telemetryBytes);
        Sequence += (frameCount + framesPerMessage - 1) / framesPerMessage;
    }
}
