namespace EmgForce.Dsp;

/// <summary>Turns each hop's sums into a model's inputs, one feature per step.</summary>
public sealed class FeatureBank
{
    private readonly FeatureTrack[] _tracks;
    private readonly int _channels;
    private readonly int _settleHops;
    private int _next;
    private int _primed;

    /// <summary>Hops until the inputs can be trusted.</summary>
    public int HopsToSettle;

    public FeatureBank(Feature[] features, int channels, InputScaling scaling, int settleHops)
    {
        _channels = channels;
        _settleHops = HopsToSettle = settleHops;
        _tracks = new FeatureTrack[features.Length];
        for (int index = 0; index < _tracks.Length; index++)
        {
            _tracks[index] = new FeatureTrack(features[index], channels, scaling, index * channels);
        }
    }

    /// <summary>Returns true once the hop is taken in and <paramref name="inputs"/> are complete.</summary>
    public bool Step(HopSums sums, int[] inputs)
    {
        // Half-way through settling the filters have stopped ringing, and slow features drop what they saw of it.
        if (HopsToSettle == _settleHops / 2 && _primed < _channels)
        {
            foreach (FeatureTrack track in _tracks)
            {
                track.Prime(sums, _primed);
            }

            _primed++;
            return false;
        }

        _tracks[_next].Update(sums, inputs);
        if (++_next < _tracks.Length)
        {
            return false;
        }

        _next = 0;
        if (HopsToSettle > 0)
        {
            HopsToSettle--;
        }

        return true;
    }
}
