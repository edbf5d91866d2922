using System.Numerics;

namespace EmgForce.Simulation.Wearer;

/// <summary>The sum of the action potentials under way, for one tick and as far beyond it as they reach.</summary>
internal sealed class Skin(int channels, int tickFrames, int rateHz)
{
    private readonly float[] _volts = new float[(tickFrames + ActionPotential.Frames(rateHz)) * channels];

    public ReadOnlySpan<float> Frame(int frame) => _volts.AsSpan(frame * channels, channels);

    public void StartTick()
    {
        int spent = tickFrames * channels;
        _volts.AsSpan(spent).CopyTo(_volts);
        _volts.AsSpan(_volts.Length - spent).Clear();
    }

    /// <summary>Adds a discharge that falls a fraction of the way through the tick, from 0 to just under 1.</summary>
    public void Add(ActionPotential potential, double tickFraction)
    {
        double start = tickFraction * tickFrames;
        int frame = (int)start;
        ReadOnlySpan<float> wave = potential.Delayed(start - frame);
        Span<float> sum = _volts.AsSpan(frame * channels, wave.Length);
        int i = 0;
        for (; i <= wave.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            (new Vector<float>(sum[i..]) + new Vector<float>(wave[i..])).CopyTo(sum[i..]);
        }

        for (; i < wave.Length; i++)
        {
            sum[i] += wave[i];
        }
    }
}
