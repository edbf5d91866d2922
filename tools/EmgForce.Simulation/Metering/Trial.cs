using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Dsp;
using EmgForce.Link;
using EmgForce.Models;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Chips;
using EmgForce.Simulation.Wearer;

namespace EmgForce.Simulation.Metering;

/// <summary>Plays the wearer and the host of a <see cref="TimedRun"/>, inside the metered context.</summary>
internal sealed class Trial
{
    private const int SliceUs = 10_000;

    /// <summary>A recorder sends a cue this often, and renews its subscription with about every second one.</summary>
    private const int CueUs = 100_000;

    /// <summary>A board that cannot keep up never arms, and is measured all the same.</summary>
    private const double MostArmingS = 4;
    private const double MovingEffort = 0.6;

    /// <summary>What a recalibration adds. A test compares this with real ones.</summary>
    private const int RecalibrationBytesPerChannel = 1536;

    private readonly TimedRunOptions _options;
    private readonly SimulatedBoard _board;
    private readonly MessageWriter _request = new(Protocol.MaxRequestPayload, new ManagedChecksum());
    private readonly MessageReader _telemetry = new(Protocol.MaxPayload, new ManagedChecksum());
    private long _cueAtUs;
    private int _cues;
    private int _lastSequence = -1;
    private int _dropped;

    public Trial(BoardSetup setup, byte[] model, TimedRunOptions options)
    {
        _options = options;
        _board = new SimulatedBoard(setup, costs: options.Costs, clockError: options.ClockError);
        Model read = ModelFile.Read(model);
        _board.Install(read.Intent is null ? model
            : ModelFile.Write(read.With(intent: Trusting(read.Inputs, read.Intent.Classifier.Layers[0].Rows))));

        // A model fitted to someone else may never see this wearer at rest.
        _board.Device.Controller.ArmsWithoutRest = true;
        _board.Device.Controller.Decoder.Cuff?.AtFullCost = true;
    }

    private bool IsArmed => _board.Device.Status.IsArmed;

    /// <summary>Costs what a fitted intent model does, and never holds the limb, as one fitted to someone else would.</summary>
    public static IntentModel Trusting(InputPlan plan, int units)
    {
        static DenseLayer Layer(int rows, int columns, int bias) =>
            new([.. Enumerable.Repeat((short)1, rows * columns)], [.. Enumerable.Repeat(bias, rows)], shift: 8);
        var classifier = new Network([Layer(units, plan.Count + 1, 0), Layer(IntentModel.Outputs, units, -1 << 24)]);
        return new IntentModel(classifier, new int[plan.Limits.Length], leastRoughness: int.MinValue);
    }

    /// <summary>The model without its dead bands, so that nearly every decision moves every joint, which costs the most.</summary>
    public static byte[] NeverStill(Model model)
    {
        Model restless = model.With(shaping: [.. model.Shaping.Select(dof => new DofShaping(1, 0, dof.Gain, dof.MaxStep))]);
        restless.RestLevel = 0;
        restless.Patterns = model.Ring is null ? null : model.Patterns;
        return ModelFile.Write(restless);
    }

    public TimedRun Run()
    {
        for (long endUs = _board.NowUs + (long)(MostArmingS * 1e6); !IsArmed && _board.NowUs < endUs;)
        {
            RunSlice(0);
        }

        DeviceStatus status = _board.Device.Status;
        Processor processor = _board.Processor!;
        var tally = new StepTally();
        processor.Stepped = tally.Add;
        processor.WorstPauseUs = 0;
        _options.Faults.ToList().ForEach(_board.Inject);
        (long startUs, long unread, long collections) = (_board.NowUs, _board.FrontEnd.UnreadFrames, processor.Collections);
        (int lost, int decisions, int dropped) = (status.LostFrames, status.Decisions, _dropped);
        double seconds = 0, armedSlices = 0, slices = 0;
        for (; seconds < _options.Seconds; seconds = (_board.NowUs - startUs) / 1e6, slices++)
        {
            // Rest, and a joint at the end of its travel, take cheaper paths through the code.
            RunSlice(seconds % 1 < 0.5 ? MovingEffort : -MovingEffort);
            armedSlices += IsArmed ? 1 : 0;
        }

        // A deploy makes the new decoder while the old one is still in use.
        int heapBytes = HeapOf(_board.Device), secondModelBytes = HeapOf(_board.Device.Controller.Decoder) - HeapOf(0);
        int recalibrationBytes = RecalibrationBytesPerChannel * _board.Device.Running.Signal.Channels;
        return tally.Over(seconds) with
        {
            ReportedLoadPercent = status.Load.Percent(_board.NowUs),
            ReportedWorstSliceUs = status.Load.WorstSliceUs,
            UnreadFrames = _board.FrontEnd.UnreadFrames - unread,
            LostFrames = status.LostFrames - lost,
            TornRead = _board.FrontEnd.Violations.Contains(Violation.TornRead),
            DroppedTelemetry = _dropped - dropped,
            Decisions = status.Decisions - decisions,
            ArmedShare = armedSlices / slices,
            Collections = processor.Collections - collections,
            WorstPauseUs = processor.WorstPauseUs,
            HeapBytes = heapBytes,
            PeakHeapBytes = heapBytes + Math.Max(secondModelBytes, recalibrationBytes),
        };
    }

    private static int HeapOf(object root) => NanoHeap.BytesOf(root, MeteredContext.Libraries());

    private void RunSlice(double effort)
    {
        _board.Wearer.Intent = new Intent(effort, effort, effort);
        if (_options.Recording && _board.NowUs >= _cueAtUs)
        {
            _cueAtUs = _board.NowUs + CueUs;
            if (_cues++ % 2 == 0)
            {
                Send(MessageType.Subscribe, [Protocol.SampleStream | Protocol.ImuStream, 0]);
            }

            byte percent = (byte)(sbyte)(100 * effort);
            Send(MessageType.Cue, [percent, percent, percent]);
        }

        _board.RunUntil(_board.NowUs + SliceUs);
        ReadTelemetry();
    }

    private void Send(MessageType type, byte[] payload)
    {
        _request.Begin((int)type);
        _request.WriteBytes(payload, 0, payload.Length);
        _request.Seal(_cues);
        _board.Link.Send(_request.Bytes.AsSpan(0, _request.End));
    }

    private void ReadTelemetry()
    {
        for (int count = 1; count > 0;)
        {
            int room = _telemetry.MakeRoom();
            _telemetry.Added(count = _board.Link.Receive(_telemetry.Bytes.AsSpan(_telemetry.End, room)));
            while (!_telemetry.Starved)
            {
                if (_telemetry.Scan(Protocol.MaxPayload) && _telemetry.Type < Protocol.ReplyBit)
                {
                    _dropped += _lastSequence < 0 ? 0 : (ushort)(_telemetry.Sequence - _lastSequence - 1);
                    _lastSequence = _telemetry.Sequence;
                }
            }
        }
    }
}
