using System.Diagnostics;
using EmgForce.Devices.Ads1299;
using EmgForce.Recordings;

namespace EmgForce.Client.Recorder;

/// <summary>Lays EMG, IMU and targets on the converter's time line. What is missing keeps its place, and is marked.</summary>
internal sealed class Take
{
    public const string ForceGap = "BAD_force silent";

    private const int CueCode = 1_000_000;
    private const string ImuGap = "IMU silent";

    private readonly RecordingPlan _plan;
    private readonly Func<Stream> _file;
    private readonly BdfWriter _writer;
    private readonly BdfSignal[] _signals;
    private readonly int[] _row;
    private readonly int _imuValues;
    private readonly Queue<ImuReading> _imu = [];
    private readonly SpanMarker _gaps, _leadOffs, _imuGaps, _forceGaps;
    private long _samples;
    private long _imuHeardAt;
    private long? _arrivedAt;
    private Cue? _annotated;

    public Take(BoardInfo board, int channels, int rateHz, int imuAxes, RecordingPlan plan, Func<Stream> file, ProcessorSpeed? speed = null)
    {
        (Channels, RateHz, _plan, _file) = (channels, rateHz, plan, file);
        _imuValues = imuAxes;
        int rangeUv = board.FrontEnd.PicovoltsPerCount == Ads1299Driver.Ads1299PicovoltsPerCount ? 187_500 : 200_000;
        _signals =
        [
            .. Enumerable.Range(1, channels).Select(number => new BdfSignal($"EMG {number}", SignalRole.Emg, "uV", rangeUv)),
            .. Axes("Acc", "g", 1000).Concat(Axes("Gyro", "deg/s", 10)).Concat(Axes("Mag", "gauss", 1000)).Take(_imuValues),
            .. plan.Cues?.Motions.Where(_ => plan.Force is null)
                .Select(name => new BdfSignal(name, SignalRole.Target, "", 1, CueCode)) ?? [],
            .. plan.Force?.Format.Signals ?? [],
        ];
        _row = new int[_signals.Length];
        var origin = new RecordingOrigin(board.Name, board.FrontEnd.Chip.ToString());
        _writer = new BdfWriter(_signals, rateHz, origin, DateTime.Now, speed);
        _gaps = new SpanMarker(rateHz, _ => Annotation.Gap);
        _leadOffs = new SpanMarker(rateHz, mask => $"{Annotation.LeadOff} {Wording.Channels(mask)}");
        _imuGaps = new SpanMarker(rateHz, _ => ImuGap);
        _forceGaps = new SpanMarker(rateHz, _ => ForceGap);
    }

    public int Channels { get; }

    public int RateHz { get; }

    public double TimeS => (double)_samples / RateHz;

    public int SecondsWritten => _writer.Seconds;

    public bool IsComplete => SecondsWritten >= _plan.Seconds;

    public long LostSamples { get; private set; }

    public int LeadOffMask { get; private set; }

    public bool ForceClipped { get; private set; }

    public void Add(ImuReading reading) => _imu.Enqueue(reading);

    /// <param name="arrivedAt">A <see cref="Stopwatch"/> timestamp.</param>
    public void Add(SampleBlock block, long arrivedAt)
    {
        long missing = _arrivedAt is null ? 0 : block.Missing;
        long from = _arrivedAt ?? arrivedAt;
        _arrivedAt = arrivedAt;
        for (long index = -missing; index < block.Length && !IsComplete; index++)
        {
            bool lost = index < 0 || block.Bridged[index];
            int leadOff = lost ? 0 : block.LeadOff[index];
            for (int channel = 0; channel < Channels && index >= 0; channel++)
            {
                _row[channel] = block.Counts[channel][index];
            }

            LostSamples += lost ? 1 : 0;
            LeadOffMask |= leadOff;
            _gaps.Mark(_samples, lost ? 1 : 0);
            _leadOffs.Mark(_samples, leadOff);
            FillImu(block.FirstSample + index);
            FillCues();
            FillForce(from + (arrivedAt - from) * (missing + index + 1) / (missing + block.Length));
            WriteRow();
        }
    }

    private static IEnumerable<BdfSignal> Axes(string name, string unit, int codesPerUnit) =>
        "XYZ".Select(axis => new BdfSignal($"{name} {axis}", SignalRole.Imu, unit, 40_000 / codesPerUnit, 40_000));

    // Each reading holds from the sample at which the board had it.
    private void FillImu(long sample)
    {
        while (_imu.TryPeek(out ImuReading? next) && (next.Sample <= sample || _samples == 0))
        {
            _imu.Dequeue().Values.AsSpan(0, _imuValues).CopyTo(_row.AsSpan(Channels));
            _imuHeardAt = _samples;
        }

        _imuGaps.Mark(_samples, _imuValues > 0 && _samples - _imuHeardAt > RateHz / 4 ? 1 : 0);
    }

    private void FillCues()
    {
        if (_plan.Cues?.At(TimeS) is not { } cue)
        {
            return;
        }

        if (TimeS >= cue.OnsetS && cue != _annotated)
        {
            _writer.Annotate(_plan.Cues.Annotate(_annotated = cue));
        }

        if (_plan.Force is null)
        {
            Span<int> targets = _row.AsSpan(Channels + _imuValues);
            targets.Clear();
            for (Cue? part = cue; part is not null; part = part.Second)
            {
                targets[part.Motion] = _signals[^1].CodeOf(part.LevelAt(TimeS));
            }
        }
    }

    private void FillForce(long timestamp)
    {
        _plan.Force?.MoveTo(timestamp);
        if (_plan.Force?.Current is (long heardAt, double[] values))
        {
            for (int index = 0; index < values.Length; index++)
            {
                _row[Channels + _imuValues + index] = _signals[^1].CodeOf(values[index]);
                ForceClipped |= Math.Abs(values[index]) > _signals[^1].FullScale;
            }

            _forceGaps.Mark(_samples, timestamp - heardAt > Stopwatch.Frequency ? 1 : 0);
        }
    }

    private void WriteRow()
    {
        _writer.Add(_row);
        _samples++;
        if (_writer.HasSecond)
        {
            foreach (SpanMarker marker in (SpanMarker[])[_gaps, _leadOffs, _imuGaps, _forceGaps])
            {
                marker.MoveTo(_writer);
            }

            _writer.WriteSecond(_file());
        }
    }
}
