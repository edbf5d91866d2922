namespace EmgForce.Dsp;

/// <summary>Turns each hop's sums into a model's inputs, one feature per step.</summary>
public sealed class FeatureBank
{
    private readonly FeatureTrack[] tracks;
    private readonly int channels;
    private readonly int settleHops;
    private int next;
    private int primed;

    /// <summary>Hops until the inputs can be trusted.</summary>
    public int HopsToSettle;

    public FeatureBank(Feature[] features, int channels, InputScaling scaling, int settleHops)
    {
        this.channels = channels;
        this.settleHops = HopsToSettle = settleHops;
        tracks = new FeatureTrack[features.Length];
        for (int index = 0; index < tracks.Length; index++)
        {
            tracks[index] = new FeatureTrack(features[index], channels, scaling, index * channels);
        }
    }

    /// <summary>Returns true once the hop is taken in and <paramref name="inputs"/> are complete.</summary>
    public bool Step(HopSums sums, int[] inputs)
    {
        // Half-way through settling the filters have stopped ringing, and slow features drop what they saw of it.
        if (HopsToSettle == settleHops / 2 && primed < channels)
        {
            foreach (FeatureTrack track in tracks)
            {
                track.Prime(sums, primed);
            }

            primed++;
            return false;
        }

        tracks[next].Update(sums, inputs);
        if (++next < tracks.Length)
        {
            return false;
        }

        next = 0;
        if (HopsToSettle > 0)
        {
            HopsToSettle--;
        }

        return true;
    }
}
