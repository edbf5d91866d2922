using System.Collections.Concurrent;
using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Devices.Imu;
using EmgForce.Models.Cuff;
using EmgForce.Simulation.Metering;
using EmgForce.Training.Intention;

namespace EmgForce.Training;

/// <summary>Builds models from one training set for one board.</summary>
internal sealed class ModelBuilder
{
    /// <summary>From this speed on, a stock board can afford the shorter hop.</summary>
    private const int QuickInstructions = 600_000;

    /// <summary>An accelerated board with this much has room for any model.</summary>
    private const int RoomyHeapBytes = 640 * 1024;

    /// <summary>With up to this many, it has time to track the cuff as well.</summary>
    private const int RoomyChannels = 8;

    private readonly TrainingSet _set;
    private readonly BoardSetup _board;
    private readonly Mains _mains;
    private readonly HopTiming _timing;
    private readonly SummedRecordings _summed;
    private readonly Dictionary<IBoardMethod, string> _tooHeavy = [];
    private readonly Dictionary<string, TrainingExamples> _examples = [];
    private readonly ConcurrentDictionary<TrainingExamples, IntentModel> _intents = [];

    public ModelBuilder(
        TrainingSet set, BoardSetup board, int? mainsHz, IBoardMethod method, Action<string> note, ProcessorSpeed? measured = null)
    {
        (_set, _board, Measured) = (set, board, measured);
        BoardSignal[] signals = [.. set.Files.Select(file => file.Emg)];
        _mains = Mains.Detect(signals, mainsHz);
        note(_mains.Evident ? $"Mains: {_mains.Hz} Hz." : $"No clear mains hum; the notch is at {_mains.Hz} Hz. Set it with --mains.");

        int rateHz = signals[0].RateHz;
        bool lean = board.Profile == RuntimeProfile.Stock;
        int hopSamples = SignalDesign.HopSamples(rateHz, lean, quick: Speed.InstructionsPerSecond >= QuickInstructions);
        _timing = new HopTiming((double)hopSamples / rateHz, lean);
        double seconds = signals.Sum(signal => (double)signal.Length) / rateHz;
        note($"Filtering {seconds:0} s of {Phrases.Count(set.Channels.Length, "channel")}...");
        _summed = SummedRecordings.Prepare(set, SignalDesign.Plan(signals, _mains, method.Features(_timing), lean, hopSamples));
    }

    /// <summary>For each method that was sized by simulation.</summary>
    public Dictionary<IBoardMethod, LoadPrediction> Predictions { get; } = [];

    /// <summary>What sizes the model in place of the estimate, if the board has measured itself.</summary>
    public ProcessorSpeed? Measured { get; }

    public double HopS => _timing.HopS;

    private ProcessorSpeed Speed => Measured ?? Boards.Processor.EstimateFor(_board);

    private int IntentUnits => !_timing.Lean ? 40 : Speed.InstructionsPerSecond >= QuickInstructions ? 10 : 6;

    public Candidate CandidateOf(IBoardMethod method, Augmentation augmentation)
    {
        TrainingExamples training = ExamplesFor(method);
        return new Candidate(method, training, Holdout.Folds(training.Files), augmentation);
    }

    /// <summary>Tries sizes on the simulated board, with the processor's costs charged.</summary>
    public IBoardMethod LargestThatFits(IBoardMethod method)
    {
        IBoardMethod[] sizes = [.. method.Sizes(_timing).Where(size => !_tooHeavy.ContainsKey(size))];
        if (_board.Platform != Platform.Esp32 || IsKnownToFit(method))
        {
            return sizes[0];
        }

        LoadPrediction? fitting = null;
        string? misfit = _tooHeavy.Values.LastOrDefault();
        int low = 0;
        for (int high = sizes.Length; low < high;)
        {
            // With the accelerator the largest usually fits.
            int middle = _timing.Lean || low > 0 ? (low + high) / 2 : 0;
            TrainingExamples training = ExamplesFor(sizes[middle]);
            IFit rough = sizes[middle].RoughFit(sizes[middle].Gating.Extend(training.Files.MaxBy(file => file.Length)!), training.Inputs);
            IntentModel intent = Trial.Trusting(training.Inputs, IntentUnits);
            (LoadPrediction? load, misfit) = Predict(
                Assemble(sizes[middle], training, rough, ShapingFit.Usual(training.Targets.Length), intent), method.RoughFitError);
            (low, high, fitting) = misfit is null ? (low, middle, load) : (middle + 1, high, fitting);
        }

        if (fitting is null)
        {
            throw new MisfitException(_board.Name, _set.Channels.Length, misfit!);
        }

        Predictions[sizes[low]] = fitting;
        return sizes[low];
    }

    /// <summary>
    /// Checks a finished model as a deploy will, since it may move the limb more than its rough fit did. A size that fails
    /// is not offered again.
    /// </summary>
    public bool StillFits(IBoardMethod size, TrainedModel model)
    {
        if (!Predictions.ContainsKey(size))
        {
            return true;
        }

        (LoadPrediction? load, string? misfit) = Predict(model, error: 0);
        if (misfit is not null)
        {
            _tooHeavy[size] = misfit;
            return false;
        }

        Predictions[size] = load!;
        return true;
    }

    /// <summary>
    /// Adds the search for a turned cuff if the board has time for it beside the finished model. Only where the user has
    /// asked for it is the model sized to leave that time.
    /// </summary>
    public TrainedModel WithCuffTracking(IBoardMethod size, TrainedModel model, Action<string> note)
    {
        const string Without = "The model will not find a turned cuff by itself";
        if (_set.Layout == ElectrodeLayout.Separate)
        {
            return model;
        }

        Model ring = model.Model.With();
        ring.Ring = RingPlan.Usual();
        if (CuffTracker.For(ring) is null)
        {
            note($"{Without}: that takes {RingPlan.FewestChannels} channels or more, all live, and rest and two motions held steady.");
            return model;
        }

        var tracking = new TrainedModel(ModelFile.Write(ring));
        bool hasRoom = _board.Platform != Platform.Esp32 || (IsKnownToFit(size) && _set.Channels.Length <= RoomyChannels);
        if (_set.Layout is null && !hasRoom)
        {
            (LoadPrediction? load, string? misfit) = Predict(tracking, error: 0);
            if (misfit is not null)
            {
                note($"{Without} on {_board.Name}: with that, {misfit}. With --electrodes ring, a smaller model is tried.");
                return model;
            }

            Predictions[size] = load!;
        }

        if (_set.Layout is null)
        {
            note("The channels are taken for a cuff, in order round the arm, which may turn. If not, give --electrodes separate.");
        }

        return tracking;
    }

    /// <summary>Saves the seconds of a simulation.</summary>
    private bool IsKnownToFit(IBoardMethod method) =>
        TargetBoard.HasTimeToSpare(_board) && Speed.InstructionsPerSecond >= QuickInstructions
        && Speed.FreeHeapBytes >= RoomyHeapBytes && method.IsLightWhenAccelerated(_set.Channels.Length, _summed.Targets.Length)
        && (_set.Layout != ElectrodeLayout.Ring || _set.Channels.Length <= RoomyChannels);

    private TrainingExamples ExamplesFor(IBoardMethod method)
    {
        Feature[] features = method.Features(_timing);
        int imuInputs = method.UsesImu ? Math.Min(_set.ImuValues, Imus.Axes(_board.Imu)) : 0;
        string key = $"{method.LearnsLosses} {imuInputs} {string.Join(' ', features.Select(f => (f.Sum, f.Scale, f.Hops, f.Transform)))}";
        return _examples.TryGetValue(key, out TrainingExamples? known) ? known : _examples[key] =
            TrainingExamples.Prepare(_summed, features, method.LearnsLosses, imuInputs);
    }

    private (LoadPrediction? Load, string? Misfit) Predict(TrainedModel model, double error)
    {
        try
        {
            var load = LoadPrediction.Of(_board, model.Bytes, Speed);
            return (load, (load with { Load = load.Load * (1 + error) }).Misfit);
        }
        catch (BadDataException problem)
        {
            return (null, problem.Message);
        }
    }

    public IntentModel FitIntent(TrainingExamples training) => _intents.GetOrAdd(training, _ => IntentFit.Fit(
        training,
        [.. _set.Still.SelectMany(signal => HopTable.Compute(_summed.Plan, signal.Counts).Hops.Skip(training.Inputs.SettleHops))],
        IntentUnits));

    public TrainedModel Assemble(IBoardMethod method, TrainingExamples training, IFit fit, ShapingFit shaping, IntentModel intent)
    {
        var description = new ModelDescription(method.Name, _mains.Hz, _set.Source, _set.Channels, training.Targets);
        DofShaping[] dofs = shaping.Quantise(_timing.HopS, ShapingFit.BarredSigns(training));
        var model = new Model(_summed.Plan, training.Inputs, fit.Quantise(), dofs, TrainedModel.Encode(description))
        {
            Amplifier = (int)_set.Amplifier,
            RestLevel = ShapingFit.Level(shaping.RestLevel),
            Patterns = Adapting.PatternsOf(_summed, training.Inputs),
            Intent = intent,
            Ring = _set.Layout == ElectrodeLayout.Ring ? RingPlan.Usual() : null,
        };
        return new TrainedModel(ModelFile.Write(model));
    }
}
