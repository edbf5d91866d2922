using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Devices.Imu;
using EmgForce.Models;
using EmgForce.Simulation.Metering;
using EmgForce.Training.Fitting;
using EmgForce.Training.Selection;
using EmgForce.Training.Signals;

namespace EmgForce.Training;

/// <summary>Builds models from one training set for one board.</summary>
internal sealed class Workshop
{
    private const double StartEffort = 0.15;
    private const double StopEffort = 0.10;
    private const double FullSwingS = 0.075;

    private readonly TrainingSet _set;
    private readonly BoardSetup _board;
    private readonly Action<string> _note;
    private readonly Mains _mains;
    private readonly Pace _pace;
    private readonly Material _material;

    public Workshop(TrainingSet set, BoardSetup board, int? mainsHz, IBoardMethod method, Action<string> note)
    {
        (_set, _board, _note) = (set, board, note);
        BoardSignal[] signals = [.. set.Files.Select(file => file.Emg)];
        _mains = Mains.Detect(signals, mainsHz);
        note(_mains.Evident ? $"Mains: {_mains.Hz} Hz." : $"No clear mains hum; the notch is at {_mains.Hz} Hz. Set it with --mains.");

        int rateHz = signals[0].RateHz;
        bool lean = board.Profile == RuntimeProfile.Stock;
        _pace = new Pace((double)SignalDesign.HopSamples(rateHz, lean) / rateHz, lean);
        note($"Filtering {signals.Sum(signal => (double)signal.Length) / rateHz:0} s of {set.Channels.Length} channels...");
        _material = Material.Prepare(set, SignalDesign.Plan(signals, _mains, method.Features(_pace), lean));
    }

    public Lesson LessonFor(IBoardMethod method) => Lesson.Prepare(
        _material, method.Features(_pace), method.LearnsLosses, method.UsesImu ? Math.Min(_set.ImuValues, Imus.Axes(_board.Imu)) : 0);

    /// <summary>Tries sizes on the simulated board, with the processor's costs charged.</summary>
    public IBoardMethod LargestThatFits(IBoardMethod method)
    {
        IBoardMethod[] sizes = [.. method.Sizes(_pace)];
        if (!_pace.Lean || !LoadPrediction.AppliesTo(_board))
        {
            return sizes[0];
        }

        _note($"Sizing the model for {_board.Name}...");
        LoadPrediction? fitting = null, last = null;
        int low = 0;
        for (int high = sizes.Length; low < high;)
        {
            int middle = (low + high) / 2;
            Lesson lesson = LessonFor(sizes[middle]);
            last = Predict(Assemble(sizes[middle], lesson, sizes[middle].Sketch(lesson.Files[0], lesson.Inputs)));
            (low, high, fitting) = last.Misfit is null ? (low, middle, last) : (middle + 1, high, fitting);
        }

        if (fitting is null)
        {
            throw Misfit(last!.Misfit!);
        }

        _note($"Predicted on {_board.Name} while recording (an estimate): {fitting.Instructions:N0} instructions a second, "
            + $"{100 * fitting.Load:0} % load, {fitting.HeapBytes / 1024} kB of memory.");
        return sizes[low];
    }

    private LoadPrediction Predict(TrainedModel model)
    {
        try
        {
            return LoadPrediction.Of(_board, model.Bytes);
        }
        catch (BadDataException problem)
        {
            throw Misfit(problem.Message);
        }
    }

    private MisfitException Misfit(string reason) => new(_board.Name, _set.Channels.Length, reason);

    public TrainedModel Assemble(IBoardMethod method, Lesson lesson, IFit fit)
    {
        var description = new ModelDescription(method.Name, _mains.Hz, _set.Source, _set.Channels, lesson.Targets);
        var shaping = new DofShaping(
            (int)(StartEffort * Effort.Full),
            (int)(StopEffort * Effort.Full),
            (int)Math.Ceiling(DofShaping.GainOne / (1 - StopEffort)),
            (int)(Effort.Full * _pace.HopS / FullSwingS));
        var model = new Model(_material.Plan, lesson.Inputs, fit.Quantise(), [.. lesson.Targets.Select(_ => shaping)], TrainedModel.Encode(description))
        {
            Amplifier = (int)_set.Amplifier,
        };
        return new TrainedModel(ModelFile.Write(model));
    }
}
