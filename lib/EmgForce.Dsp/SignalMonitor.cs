using System;

namespace EmgForce.Dsp;

/// <summary>
/// Decides which channels are lost. A bad hop never reaches the features: the channel's last good sums stand in, so
/// that a fault makes no burst while it is being confirmed, and a lone spike costs nothing.
/// </summary>
public sealed class SignalMonitor
{
    private const int ConfirmMs = 50;
    private const int RecoverMs = 600;

    // Hum and artefacts often pass at once, so they take longer to confirm.
    private const int PlainWeight = 3;
    private const int VagueWeight = 2;

    private readonly ChannelJudge[] _judges;
    private readonly long[] _goodSums;
    private readonly int _usedMask;
    private readonly int _confirmed;
    private readonly int _recoverHops;

    /// <summary>Rises by a bad hop's weight, and falls by one with a good hop. On a lost channel, the good hops still owed.</summary>
    private readonly int[] _doubts;

    /// <summary>Per channel, a <see cref="ChannelCondition"/>: why it was lost, or good.</summary>
    public readonly byte[] Conditions;
    public int LostMask;

    internal SignalMonitor(SignalPlan signal, InputPlan plan)
    {
        int hopMs = 1000 * signal.HopSamples / signal.RateHz;
        _confirmed = PlainWeight * (hopMs < ConfirmMs ? ConfirmMs / hopMs : 1);
        _recoverHops = RecoverMs / hopMs;
        _usedMask = plan.Losses.UsedMask;
        _goodSums = new long[HopSums.RawRow * signal.Channels];
        _doubts = new int[signal.Channels];
        Conditions = new byte[signal.Channels];
        _judges = new ChannelJudge[signal.Channels];
        for (int channel = 0; channel < _judges.Length; channel++)
        {
            _judges[channel] = new ChannelJudge(plan.Limits[channel], channel, signal.Channels, signal.HopSamples);
        }
    }

    /// <param name="sums">Mended in place.</param>
    /// <param name="ringing">The filters have just started, so that nothing can be judged yet.</param>
    internal void Check(HopSums sums, bool ringing)
    {
        long[] values = sums.Values;
        ChannelJudge[] judges = _judges;
        int[] doubts = _doubts;
        int leadOff = sums.LeadOffMask;
        for (int channel = 0; channel < judges.Length; channel++)
        {
            ChannelCondition condition = judges[channel].Judge(values);
            if (((int)condition | leadOff | doubts[channel]) != 0 && !ringing)
            {
                Weigh(channel, ((leadOff >> channel) & 1) != 0 ? ChannelCondition.LeadOff : condition, values);
            }
        }

        Array.Copy(values, _goodSums, _goodSums.Length);
    }

    private void Weigh(int channel, ChannelCondition condition, long[] values)
    {
        int bit = 1 << channel;
        if (condition == ChannelCondition.Good)
        {
            if (_doubts[channel] > 0 && --_doubts[channel] == 0)
            {
                LostMask &= ~bit;
                Conditions[channel] = (byte)ChannelCondition.Good;
            }

            return;
        }

        _doubts[channel] += condition < ChannelCondition.Mains ? PlainWeight : VagueWeight;
        if ((LostMask & bit) != 0 || _doubts[channel] >= _confirmed)
        {
            // A step rings in the notch as hum does, so the first cause stands unless the hardware gives a plainer one.
            if ((LostMask & bit) == 0 || (int)condition < Conditions[channel])
            {
                Conditions[channel] = (byte)condition;
            }

            LostMask |= bit;
            _doubts[channel] = _recoverHops;
        }

        for (int at = channel; at < _goodSums.Length && (_usedMask & bit) != 0; at += _judges.Length)
        {
            values[at] = _goodSums[at];
        }
    }
}
