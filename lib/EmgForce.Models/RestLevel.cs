using EmgForce.Dsp;

namespace EmgForce.Models;

/// <summary>
/// Lets each channel's resting level follow a slow rise in noise, as from sweat. It rises only while the signal looks like
/// noise, or creeps up from rest and may be noise. A grip has an onset and looks like muscle, so it is never learned as rest.
/// </summary>
/// <remarks>Levels are logarithms over the trained rest, in steps <see cref="Fine"/> times finer. All are within 2^23.</remarks>
internal sealed class RestLevel(int channels, int hopMs)
{
    private const int Fine = 256;
    private const int Octave = FixedMath.Octave * Fine;

    /// <summary>Nearly six times the trained rest. More noise than that is no rest, and holds the limb.</summary>
    private const int MostRise = 5 * Octave / 2;

    /// <summary>A smaller mean rise is within what the model takes for rest by itself.</summary>
    private const int LeastRise = Octave / 2;

    /// <summary>A channel this far above its resting level stands out from it.</summary>
    private const int Margin = Octave / 2;
    private const int SmoothingMs = 125;

    /// <summary>The log-odds of noise from which a creeping level may be it.</summary>
    private const int Possible = -4 * IntentModel.LogOddsOne;

    /// <summary>It takes 2 s to double or to halve.</summary>
    private readonly int _step = Octave * hopMs / 2000;
    private readonly int _smoothingHops = hopMs < SmoothingMs ? SmoothingMs / hopMs : 1;
    private readonly int[] _levels = new int[channels];
    private readonly int[] _rests = new int[channels];
    private bool _standsOut;

    /// <summary>Whether the resting level has risen, and no channel stands out from it now.</summary>
    public bool IsRaisedRest;

    /// <param name="newLevels">As <see cref="ChannelPattern.Levels"/> gives them.</param>
    /// <param name="noiseLogOdds">The classifier's.</param>
    public void Update(int[] newLevels, int noiseLogOdds)
    {
        int[] levels = _levels, rests = _rests;
        int rise = noiseLogOdds > (_standsOut ? 0 : Possible) ? _step : 0, risen = 0;
        bool standsOut = false;
        for (int channel = 0; channel < levels.Length; channel++)
        {
            int level = levels[channel], rest = rests[channel];
            level += ((newLevels[channel] * Fine) - level) / _smoothingHops;
            levels[channel] = level;
            standsOut |= level > rest + Margin;
            rest += level > rest ? (rest < MostRise ? rise : 0) : (rest > 0 ? -_step : 0);
            rests[channel] = rest;
            risen += rest;
        }

        _standsOut = standsOut;
        IsRaisedRest = !standsOut && risen >= LeastRise * levels.Length;
    }
}
