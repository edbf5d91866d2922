using EmgForce.Binary;
using EmgForce.Control.Calibration;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Dsp;
using EmgForce.Link;

namespace EmgForce.Client;

/// <summary>Decodes telemetry, and follows the sample index across its wrap, gaps and restarts.</summary>
internal sealed class TelemetryDecoder
{
    /// <summary>Over 8 minutes at any rate. A longer step across the wrap is a board that has restarted.</summary>
    private const int LongestStep = 1 << 20;

    private SampleLayout? _layout;
    private long _nextSample;

    /// <summary>From either stream.</summary>
    private long _newestSample;

    public static BoardStatus ReadStatus(ByteReader reader, long nearSample)
    {
        long lastSample = Unwrap(reader.ReadInt32(), nearSample);
        var state = (DeviceState)reader.ReadByte();
        int flags = reader.ReadByte(), batteryMv = reader.ReadUInt16();
        int faults = reader.ReadUInt16(), latched = reader.ReadUInt16();
        var health = (LimbHealth)reader.ReadByte();
        int outputs = reader.ReadByte(), channels = reader.ReadByte();
        var status = new BoardStatus(
            lastSample, state, faults, latched, (flags & 1) != 0, (flags & 2) != 0, batteryMv, health,
            ReadInt16s(reader, outputs), ReadInt16s(reader, outputs),
            [.. reader.ReadBytes(channels).Select(condition => (ChannelCondition)condition)], reader.ReadInt32s(channels))
        {
            Routine = (RecalibrationPhase)((flags >> 2) & 7),
            Outcome = (RecalibrationOutcome)(flags >> 5),
        };
        status = reader.Remaining == 0 ? WithReasonsInferred(status) : WithReasons(status, reader.ReadBytes(4));
        return reader.Remaining < sizeof(int) ? status : status with { Cuff = CuffReport.From(reader.ReadInt32()) };
    }

    /// <summary>Null for a kind of message that is newer than this release.</summary>
    public Telemetry? Read(MessageType type, ByteReader reader) => type switch
    {
        MessageType.Samples => ReadSamples(reader),
        MessageType.Status => FollowStatus(reader),
        _ => null,
    };

    private static BoardStatus WithReasons(BoardStatus status, byte[] fields) => status with
    {
        Hold = (HoldReason)fields[0],
        Driver = (Driver)fields[1],
        StopCount = fields[2],
        StopOwner = (StopOwner)(fields[3] & 3),
        OnTrial = (fields[3] & 4) != 0,
        LatchesUnsaved = (fields[3] & 8) != 0,
    };

    private static BoardStatus WithReasonsInferred(BoardStatus status) => status with
    {
        Hold = status.State switch
        {
            DeviceState.Fault => HoldReason.Fault,
            _ when status.Stopped => HoldReason.Stopped,
            _ when status.Routine != RecalibrationPhase.Idle => HoldReason.Recalibration,
            DeviceState.SelfTest => HoldReason.Settling,
            DeviceState.NoModel => HoldReason.NoModel,
            DeviceState.Ready => HoldReason.AwaitingRest,
            _ => HoldReason.None,
        },
        Driver = status.State is DeviceState.Active or DeviceState.Degraded ? Driver.Wearer : Driver.Nobody,
        StopOwner = status.Stopped ? StopOwner.Operator : StopOwner.Nobody,
    };

    private static int[] ReadInt16s(ByteReader reader, int count) => [.. reader.ReadInt16s(count).Select(value => (int)value)];

    private static long Unwrap(int index, long near) =>
        index - (int)near is var step and >= -LongestStep and <= LongestStep && near + step >= 0 ? near + step : (uint)index;

    private BoardStatus FollowStatus(ByteReader reader)
    {
        BoardStatus status = ReadStatus(reader, _newestSample);
        _newestSample = status.LastSample;
        return status;
    }

    private SampleBlock ReadSamples(ByteReader reader)
    {
        long first = Unwrap(reader.ReadInt32(), _newestSample);
        int count = reader.ReadByte();
        SampleLayout layout = SampleLayout.Read(reader) ?? throw new BadDataException("its samples have no channels");
        int axes = reader.ReadByte();
        int[] imu = ReadInt16s(reader, Protocol.ImuValues);
        byte[][] frames = [.. reader.ReadBytes(count * layout.FrameBytes).Chunk(layout.FrameBytes)];
        bool restarted = _layout is not null && (layout != _layout || first < _nextSample);
        long missing = _layout is null || restarted ? 0 : first - _nextSample;
        (_layout, _nextSample, _newestSample) = (layout, first + count, first);
        return new SampleBlock(
            first, missing, restarted, layout.RateHz,
            [.. Enumerable.Range(0, layout.Channels)
                .Select(channel => Array.ConvertAll(frames, frame => layout.Count(frame, channel)))],
            Array.ConvertAll(frames, frame => layout.LeadOff(frame)), Array.ConvertAll(frames, frame => layout.IsBridged(frame)))
        {
            Imu = axes > 0 ? new ImuReading(first - 1, imu, Math.Min(axes, imu.Length)) : null,
        };
    }
}
