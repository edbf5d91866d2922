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

    /// <summary>Blending adds noise that blocks do not show, so it must beat a plain move by more.</summary>
    private const double LeastGainOverMove = 0.08;

    /// <summary>Where the signals look as they did, a gain may well be chance, so it must also be this share of the error.</summary>
    private const double LeastCutInPlace = 0.4;

    /// <summary>No model with a larger error may move a limb.</summary>
    private const double LargestError = 0.8;

    private readonly Model _old;

    /// <summary>Null when there is a model to adapt.</summary>
    private readonly byte[]? _firstDescription;
    private readonly BlockLog _log;
    private readonly Screening _screening;
    private int _hopsLeft;
    private IJob? _job;
    private Model? _moved;
    private Model? _candidate;
    private bool _blending;
    private int _oldTwitches;

    public readonly int Dofs;
    public Verdict Verdict = Verdict.TooLittleData;

    /// <summary>The new model, or null if the old one should stay.</summary>
    public Model? Result;

    /// <summary>Where the electrodes seem to be, once that has been searched for.</summary>
    public Placement? Placement;

    /// <summary>Whether the new model also mixes its channels.</summary>
    public bool Blended;

    /// <summary>The old model's error on the data held out, as a share of that of a limb which never moves.</summary>
    public double OldError = 1;

    /// <summary>The same of the new model or, without one, of the best that was tried.</summary>
    public double NewError = double.MaxValue;

    /// <summary>Adapts a trained model.</summary>
    public Adaptation(Model model)
        : this(model, model.Shaping.Length, firstDescription: null) => _log.WatchedMask = model.Inputs.Losses.UsedMask;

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
        _log = new BlockLog(model.Signal, dofs, MaxSeconds * 1000 / BlockLog.BlockMs, model.Inputs.ImuInputs);
        _job = _screening = new Screening(_log, model.Signal.Channels, dofs, fitsBothEfforts: firstDescription != null);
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
                Blending blending => Validate(blending.Result),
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
            return _old.Patterns == null ? End(Verdict.NoPatterns) : new Check(_old, _screening.HeldOut);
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

        _moved = placement.Apply(_old);
        return Validate(_moved);
    }

    private IJob? Validate(Model? candidate)
    {
        _candidate = candidate;
        return candidate == null ? Conclude() : new Check(candidate, _screening.HeldOut);
    }

    private IJob? AfterCheck(Check check)
    {
        if (_candidate == null)
        {
            OldError = check.Error;
            _oldTwitches = check.Twitches;
            return new PlacementSearch(_old, _screening.Fitted);
        }

        double toBeat = Result == null ? OldError : NewError, gain = toBeat - check.Error;
        bool clear = gain >= (Result == null ? LeastGain : LeastGainOverMove)
            && (Placement == null || Placement.ShowsChange() || gain >= LeastCutInPlace * toBeat);
        if (clear && check.Error <= LargestError && check.Twitches <= _oldTwitches)
        {
            Result = _candidate;
            Blended = _blending;
            NewError = check.Error;
        }
        else if (Result == null && check.Error < NewError)
        {
            NewError = check.Error;
        }

        if (!_blending && _moved?.Regressor is LayeredRegressor layered)
        {
            _blending = true;
            return new Blending(_moved, layered, _screening.Fitted);
        }

        return Conclude();
    }

    private IJob? Conclude() => End(
        Result != null ? (_firstDescription == null ? Verdict.Adapted : Verdict.Built)
        : OldError > LargestError ? Verdict.NotGoodEnough : Verdict.NotBetter);

    private IJob? End(Verdict verdict)
    {
        Verdict = verdict;
        _moved = _candidate = null;
        return null;
    }
}
