using EmgForce.Dsp;

namespace EmgForce.Models;

/// <summary>
/// An <see cref="IntentModel"/> at work. It adds up the evidence against intent from hop to hop, so that a gross disturbance
/// is recognised at once, a faint one soon, and one odd hop of a real motion not at all.
/// </summary>
internal sealed class IntentMonitor
{
    private const int One = IntentModel.LogOddsOne;

    // Evidence is log-odds times milliseconds. No hop counts for more than these odds, so the sum stays far below 2^31.
    private const int MostFor = 4 * One, MostAgainst = 8 * One;
    private const int Recognised = 3 * One * 25;

    /// <summary>A motion under way has begun as a taught one, so it takes clearer odds to end it than to prevent one.</summary>
    private const int BenefitOfTheDoubt = 2 * One;
    private const int MostEvidence = 24 * One * 25;

    private readonly InputStage _stage;
    private readonly ChannelPattern _pattern;
    private readonly IRegression _classifier;
    private readonly int[] _inputs;
    private readonly int _hopMs;
    private readonly int _unusedMask;
    private readonly int _leastRoughness;
    private HopSums? _sums;
    private int _evidence;
    private int _mostOdds;

    public readonly int[] LogOdds = new int[IntentModel.Outputs];
    public readonly RestLevel Rest;

    /// <summary>What the signal is taken for, until the evidence for that is used up.</summary>
    public SignalClass Verdict;

    /// <summary>Whether the last decision commanded a motion.</summary>
    public bool Moving;

    public IntentMonitor(Model model, InputStage stage, ILayerKernel? kernel)
    {
        IntentModel intent = model.Intent!;
        _stage = stage;
        _hopMs = 1000 * model.Signal.HopSamples / model.Signal.RateHz;
        _unusedMask = ~model.Inputs.Losses.UsedMask;
        _leastRoughness = intent.LeastRoughness;
        _pattern = new ChannelPattern(intent.RestLogs);
        _inputs = new int[intent.Classifier.InputCount];
        _classifier = kernel == null ? intent.Classifier.Bind(_inputs, LogOdds) : intent.Classifier.BindWhole(_inputs, LogOdds, kernel);
        Rest = new RestLevel(model.Signal.Channels, _hopMs);
    }

    /// <summary>For sums that the input stage is about to take in.</summary>
    public void Begin(HopSums sums) => _sums = sums;

    /// <summary>Once the stage's inputs are whole: does one bounded piece, and returns true when the verdict is new.</summary>
    public bool Step()
    {
        if (_sums != null)
        {
            _pattern.Update(_sums, _stage.LostChannels | _unusedMask);
            _sums = null;
            System.Array.Copy(_stage.Inputs, _inputs, _inputs.Length - 1);
            _inputs[_inputs.Length - 1] = _pattern.Roughness;
            return false;
        }

        if (!_classifier.Step())
        {
            return false;
        }

        // Filters that still ring say nothing of the signal.
        if (_stage.HopsToSettle <= 1)
        {
            Weigh();
        }

        return true;
    }

    private void Weigh()
    {
        int[] logOdds = LogOdds;
        int likeliest = 0;
        for (int output = 1; output < logOdds.Length; output++)
        {
            likeliest = logOdds[output] > logOdds[likeliest] ? output : likeliest;
        }

        var suspect = (SignalClass)(likeliest + 1);
        int odds = logOdds[likeliest] - (Moving && suspect != SignalClass.Interference ? BenefitOfTheDoubt : 0);
        if (_pattern.Roughness < _leastRoughness && _pattern.HighestLevel > FixedMath.Octave)
        {
            odds = MostAgainst;
            suspect = SignalClass.Interference;
        }

        Rest.Update(_pattern.Levels, logOdds[(int)SignalClass.Noise - 1]);
        int evidence = _evidence + (_hopMs * (odds > MostAgainst ? MostAgainst : odds < -MostFor ? -MostFor : odds));
        _evidence = evidence < 0 ? 0 : evidence > MostEvidence ? MostEvidence : evidence;
        if (_evidence == 0)
        {
            Verdict = SignalClass.Intent;
            _mostOdds = 0;
        }
        else if (Verdict != SignalClass.Intent || _evidence >= Recognised)
        {
            Name(suspect, odds);
        }
    }

    /// <summary>The surest recent hop names the cause, so that the name does not flicker while the cause fades.</summary>
    private void Name(SignalClass suspect, int odds)
    {
        _mostOdds -= _hopMs * One / 250;
        if (odds > _mostOdds && odds > 0)
        {
            Verdict = suspect;
            _mostOdds = odds;
        }
        else if (_mostOdds < 0)
        {
            _mostOdds = 0;
        }
    }
}
