using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>
/// Learns from a minute of cued motions; docs/reference/methods.md has the method. It allocates, and its steps are far longer than
/// those of control, so it is for use while control is off.
/// </summary>
internal sealed class Adaptation
{
    public const int MaxSeconds = 60;

    /// <summary>A candidate must cut the error by this much, as a share of a motionless limb's.</summary>
    private const double LeastGain = 0.03;

    /// <summary>Where the signals look as they did, a gain may well be chance, so it must also be this share of the error.</summary>
    private const double LeastCutInPlace = 0.4;

    /// <summary>The same for a refit, which can learn what the signals' levels do not show, such as pairs of motions.</summary>
    private const double LeastCutByRefit = 0.1;

    /// <summary>No model with a larger error may move a limb.</summary>
    private const double LargestError = 0.8;

    /// <summary>An intent classifier that refuses more of the blocks than this is reason enough for a new model.</summary>
    private const double MostRefusedShare = 0.1;

    private readonly Model _old;

    /// <summary>Null when there is a model to adapt.</summary>
    private readonly byte[]? _firstDescription;
    private readonly BlockLog _log;
    private readonly Screening _screening;
    private readonly ILayerKernel _kernel = new PlainKernel();
    private int _hopsLeft;
    private IJob? _job;
    private Refit? _refit;
    private Model? _candidate;
    private bool _startsMoved;
    private bool _fitsAll;
    private int _oldTwitches;
    private double _refitError;

    public readonly int Dofs;
    public Verdict Verdict = Verdict.TooLittleData;

    /// <summary>The new model, or null if the old one should stay.</summary>
    public Model? Result;

    /// <summary>Where the electrodes seem to be, once that has been searched for.</summary>
    public Placement? Placement;

    /// <summary>Whether the new model follows that placement.</summary>
    public bool Moved;

    /// <summary>Whether the new model has new weights.</summary>
    public bool Refitted;

    /// <summary>The old model's RMS error on the data held out, as a share of that of a limb which never moves.</summary>
    public double OldError = 1;

    /// <summary>The same of the new model or, without one, of the best that was tried.</summary>
    public double NewError = double.MaxValue;

    /// <summary>Adapts a trained model. A kernel saves time, and changes no bit of the result.</summary>
    public Adaptation(Model model, ILayerKernel? kernel = null)
        : this(model, model.Shaping.Length, firstDescription: null)
    {
        _kernel = kernel ?? _kernel;
        _log.WatchedMask = model.Inputs.Losses.UsedMask;
    }

    /// <summary>Builds a first model on the untrained pipeline.</summary>
    public Adaptation(Model untrained, int mainsHz, string[] dofNames)
        : this(untrained, dofNames.Length, FirstDescription.Of(untrained.Signal, mainsHz, dofNames)) =>
        _log.WatchedMask = (1 << untrained.Signal.Channels) - 1;

    private Adaptation(Model model, int dofs, byte[]? firstDescription)
    {
        _old = model;
        _firstDescription = firstDescription;
        Dofs = dofs;
        _hopsLeft = MaxSeconds * model.Signal.RateHz / model.Signal.HopSamples;
        Feature[] features = firstDescription == null ? model.Inputs.Features : new Feature[0];
        _log = new BlockLog(model.Signal, features, dofs, MaxSeconds, model.Inputs.ImuInputs);
        _job = _screening = new Screening(_log, model.Signal.Channels, fitsBothEfforts: firstDescription != null);
    }

    /// <summary>Hops after the first <see cref="MaxSeconds"/> are ignored.</summary>
    /// <param name="sums">Every hop, as the source gave it, before any decoder has seen it.</param>
    /// <param name="efforts">Per DoF, the cue, within <see cref="Effort.Limit"/>. Only steady stretches are used.</param>
    /// <param name="imu">The newest reading, or null without a working IMU.</param>
    public void Observe(HopSums sums, int[] efforts, int[]? imu = null)
    {
        if (_hopsLeft > 0)
        {
            _hopsLeft--;
            _log.Observe(sums, efforts, imu);
        }
    }

    /// <summary>Says that the next hop does not follow on from the last.</summary>
    public void Interrupt() => _log.Interrupt();

    /// <summary>After the last hop: does one bounded piece, and returns true once there is a verdict.</summary>
    public bool Step()
    {
        _hopsLeft = 0;
        if (_job != null && _job.Step())
        {
            _job = _job switch
            {
                Screening => AfterScreening(),
                PlacementSearch search => AfterSearch(search.Result),
                Refit refit => Validate(refit.Result),
                PatternUpdate update => UpdateIntent(update.Result),
                IntentUpdate update => AfterIntent(update),
                FirstFit fit => Validate(fit.Result),
                _ => AfterCheck((Check)_job),
            };
        }

        return _job == null;
    }

    private IJob? AfterScreening()
    {
        if (_screening.Verdict != Verdict.Adapted)
        {
            return End(_screening.Verdict);
        }

        if (_firstDescription == null)
        {
            return _old.Patterns == null ? End(Verdict.NoPatterns) : new Check(_old, _screening.HeldOut, _kernel);
        }

        // A first model that lacked a motion could close a hand and never open it.
        return _screening.MissesMotion ? End(Verdict.NoEffort)
            : new FirstFit(_old, _screening.Fitted, _log.EverOnMask, Dofs, _firstDescription);
    }

    private IJob? AfterSearch(Placement? placement)
    {
        Placement = placement;
        if (placement == null || !placement.IsPlausible(_old.Inputs.Losses.UsedMask, _log.EverOnMask))
        {
            return End(placement == null ? Verdict.NoPatterns : Verdict.PoorSignal);
        }

        return Validate(placement.Apply(_old));
    }

    private IJob? Validate(Model? candidate)
    {
        _candidate = candidate;
        return candidate == null ? Conclude() : new Check(candidate, _screening.HeldOut, _kernel);
    }

    private IJob? AfterCheck(Check check)
    {
        Model? candidate = _candidate;
        _candidate = null;
        if (candidate == null)
        {
            OldError = check.Error;
            _oldTwitches = check.Twitches;
            return new PlacementSearch(_old, _screening.Fitted);
        }

        bool better = IsBetter(check);
        if (better && _refit != null && !_fitsAll)
        {
            // The second check has nothing held out, so the error that is reported is that of the first.
            _fitsAll = true;
            _refitError = check.Error;
            _refit.GoOnWithAll();
            return _refit;
        }

        double error = _fitsAll && better ? _refitError : check.Error;
        NewError = better || (Result == null && error < NewError) ? error : NewError;
        Result = better ? candidate : Result;
        return _refit == null ? AfterFirstCandidate(candidate, check.Error) : AfterRefit(better);
    }

    private bool IsBetter(Check check)
    {
        double toBeat = Result == null ? OldError : NewError, gain = toBeat - check.Error;
        bool beyondChance =
            Placement == null || Placement.ShowsChange() || gain >= (_refit == null ? LeastCutInPlace : LeastCutByRefit) * toBeat;

        // A refit is judged for stillness once it is finished.
        bool still = check.Twitches <= _oldTwitches || (_refit != null && !_fitsAll);
        return gain >= LeastGain && beyondChance && check.Error <= LargestError && still;
    }

    private IJob? AfterFirstCandidate(Model candidate, double error)
    {
        if (_firstDescription != null)
        {
            return Conclude();
        }

        Moved = Result != null;
        if (_old.Regressor is not LayeredRegressor)
        {
            return UpdateIntent(Result ?? _old);
        }

        // A move that is not enough by itself may still be the better start.
        _startsMoved = OldError - error >= LeastGain;
        _refit = new Refit(_startsMoved ? candidate : _old, _screening, _kernel);
        return _refit;
    }

    private IJob? AfterRefit(bool taken)
    {
        _refit = null;
        Refitted = taken;
        if (taken)
        {
            Moved = _startsMoved;
            return new PatternUpdate(Result!, _screening.All);
        }

        // Once the blocks hold a moved model's inputs, they say nothing of the old one.
        return _startsMoved == Moved ? UpdateIntent(Result ?? _old) : Conclude();
    }

    /// <summary>Even a regressor that stays as it is may be held back by an intent classifier that no longer knows the wearer.</summary>
    private IJob? UpdateIntent(Model model)
    {
        Result = Result == null ? null : model;
        bool wearable = Result != null || OldError <= LargestError;
        return model.Intent != null && wearable ? new IntentUpdate(model, _screening.All, _kernel) : Conclude();
    }

    private IJob? AfterIntent(IntentUpdate update)
    {
        Result = Result != null || update.Refused > MostRefusedShare * _screening.All.Length ? update.Result() : null;
        return Conclude();
    }

    private IJob? Conclude() => End(
        Result != null ? (_firstDescription == null ? Verdict.Adapted : Verdict.Built)
        : OldError > LargestError ? Verdict.NotGoodEnough : Verdict.NotBetter);

    private IJob? End(Verdict verdict)
    {
        Verdict = verdict;
        return null;
    }
}
