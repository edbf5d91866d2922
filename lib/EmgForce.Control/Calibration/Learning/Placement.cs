using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>Where the signals that a model knows now arrive, and how strongly.</summary>
internal sealed class Placement
{
    /// <summary>Beyond this either way, an electrode is faulty and not merely elsewhere.</summary>
    private const int LargestGain = 7 * FixedMath.Octave / 2;

    /// <summary>One minute's efforts differ from another's by about this much: 30 %.</summary>
    private const int UsualGain = 3 * FixedMath.Octave / 8;

    /// <summary>Per channel of the old model, the one that now carries its signal.</summary>
    public readonly int[] Sources;

    /// <summary>Per channel of the old model, the signal's growth on the scale of <see cref="FixedMath.Log2"/>.</summary>
    public readonly int[] LogGains;

    internal Placement(int[] sources, int[] logGains)
    {
        Sources = sources;
        LogGains = logGains;
    }

    /// <summary>Whether the signals show that the electrodes have changed, whatever a model makes of them.</summary>
    internal bool ShowsChange()
    {
        double squares = 0;
        foreach (int gain in LogGains)
        {
            squares += gain * gain;
        }

        return Sources[0] != 0 || squares > LogGains.Length * UsualGain * UsualGain;
    }

    internal bool IsPlausible(int usedMask, int onSkinMask)
    {
        for (int channel = 0; channel < Sources.Length; channel++)
        {
            bool sound = ((onSkinMask >> Sources[channel]) & 1) != 0 && Numbers.Abs(LogGains[channel]) <= LargestGain;
            if (((usedMask >> channel) & 1) != 0 && !sound)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Moves everything that a model holds per channel, so that the change costs nothing when it runs.</summary>
    internal Model Apply(Model model)
    {
        InputPlan old = model.Inputs;
        SignalPlan signal = model.Signal;
        int channels = Sources.Length, fromEmg = channels * old.Features.Length, firstFlag = old.Scaling.Gains.Length;
        int[] places = new int[old.Count], thresholds = new int[channels];
        for (int at = 0; at < places.Length; at++)
        {
            bool isFlag = at >= firstFlag && at < firstFlag + channels;
            places[at] = at < fromEmg ? at - (at % channels) + Sources[at % channels] : isFlag ? firstFlag + Sources[at - firstFlag] : at;
        }

        var limits = new ChannelLimits[channels];
        for (int channel = 0; channel < channels; channel++)
        {
            int source = Sources[channel];
            double gain = Numbers.Exp2(LogGains[channel]);
            thresholds[source] = Larger(1, Numbers.Round(gain * signal.Thresholds[channel], 1 << 23));
            limits[source] = Moved(old.Limits[channel], gain, old.Limits[source]);
        }

        var losses = new LossPlan(Moved(old.Losses.UsedMask), Moved(old.Losses.SpareMask), old.Losses.MostLost);
        return model.With(
            new SignalPlan(signal.RateHz, signal.HopSamples, signal.Sections, thresholds, signal.SumMask),
            new InputPlan(old.SettleHops, old.Features, old.ImuInputs, Moved(old, places), limits, losses),
            model.Regressor.Reordered(places),
            patterns: Moved(model.Patterns!),
            intent: model.Intent == null ? null : Moved(model.Intent, places));
    }

    /// <summary>Lengths go with the muscle. Hum and drift may go with it or stay with the electrode, so both are allowed for.</summary>
    internal static ChannelLimits Moved(ChannelLimits muscle, double gain, ChannelLimits electrode) => new()
    {
        FlatLength = Numbers.Round(gain * muscle.FlatLength),
        QuietLength = Numbers.Round(gain * muscle.QuietLength),
        MaxLength = Numbers.Round(gain * muscle.MaxLength),
        MaxSwing = Larger(Numbers.Round(gain * muscle.MaxSwing), electrode.MaxSwing),
        MaxHum = Larger(Numbers.Round(gain * muscle.MaxHum), electrode.MaxHum),
        MaxHumShare = muscle.MaxHumShare == 0 ? 0 : Larger(muscle.MaxHumShare, electrode.MaxHumShare),
        MaxStill = Larger(muscle.MaxStill, electrode.MaxStill),
    };

    private static int Larger(int one, int other) => one > other ? one : other;

    private int Moved(int mask)
    {
        int moved = mask & LossPlan.ImuBit;
        for (int channel = 0; channel < Sources.Length; channel++)
        {
            moved |= ((mask >> channel) & 1) << Sources[channel];
        }

        return moved;
    }

    private InputScaling Moved(InputPlan plan, int[] places)
    {
        InputScaling old = plan.Scaling;
        int[] centres = new int[old.Gains.Length], gains = new int[old.Gains.Length];
        for (int at = 0, channels = Sources.Length; at < gains.Length; at++)
        {
            Feature? feature = at / channels < plan.Features.Length ? plan.Features[at / channels] : null;

            // Counts of crossings and turns do not grow with the signal, since their thresholds do.
            int log = feature == null || feature.Sum > SumKind.Length ? 0
                : LogGains[at % channels] * (feature.Sum == SumKind.Squares ? 2 : 1);
            bool adds = feature == null || feature.Transform == Transform.Log;
            double factor = adds ? 1 : Numbers.Exp2(feature!.Transform == Transform.Root ? log / 2 : log);
            centres[places[at]] = Numbers.Round((factor * old.Centres[at]) + (adds ? log : 0));
            gains[places[at]] = Numbers.Round(old.Gains[at] / factor);
        }

        return new InputScaling(centres, gains, old.Limit);
    }

    private IntentModel Moved(IntentModel old, int[] places)
    {
        // The roughness is the last input, and stays there.
        int[] withRoughness = new int[places.Length + 1], restLogs = new int[Sources.Length];
        System.Array.Copy(places, withRoughness, places.Length);
        withRoughness[places.Length] = places.Length;
        for (int channel = 0; channel < restLogs.Length; channel++)
        {
            restLogs[Sources[channel]] = Numbers.Round(old.RestLogs[channel] + LogGains[channel], IntentModel.MostLog);
        }

        return new IntentModel((Network)old.Classifier.Reordered(withRoughness), restLogs, old.LeastRoughness);
    }

    private Patterns Moved(Patterns old)
    {
        short[] from = old.Values, values = new short[from.Length];
        int channels = Sources.Length, width = from.Length / old.Motions.Length;
        for (int channel = 0; channel < channels; channel++)
        {
            int by = Sources[channel] - channel;
            for (int at = channel; at < from.Length; at += channels)
            {
                values[at + by] = from[at];
            }

            for (int at = channel + by; at < from.Length; at += width)
            {
                values[at] = (short)(values[at] + LogGains[channel]);
            }
        }

        return new Patterns(old.Motions, old.Efforts, values);
    }
}
