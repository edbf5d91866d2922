using System;

namespace EmgForce.Dsp;

/// <summary>
/// Decides which channels are lost. A bad hop never reaches the features: the channel's last good sums stand in, so
/// that a fault makes no burst while it is being confirmed, and a lone spike costs nothing.
/// </summary>
internal sealed class SignalMonitor
{
    private const int ConfirmMs = 50;
    private const int LongestStandInMs = 40;
    private const int KnockMs = 250;
    private const int RecoverMs = 600;

    // Hum and artefacts often pass at once, so they take longer to confirm.
    private const int PlainWeight = 3;
    private const int VagueWeight = 2;

    private readonly ChannelJudge? _firstJudge;
    private readonly long[] _goodSums;
    private readonly int _usedMask;
    private readonly int _confirmed;
    private readonly int _knockHops;

    /// <summary>Hops are too long to act on stand-in sums, so any doubt counts as a knock.</summary>
    private readonly bool _slow;

    /// <summary>Somewhat shorter hops still pause the commands while a channel is in doubt.</summary>
    private readonly bool _pausesInDoubt;
    private readonly int _recoverHops;

    /// <summary>Rises by a bad hop's weight, and falls by one with a good hop. On a lost channel, the good hops still owed.</summary>
    private readonly int[] _doubts;

    /// <summary>Not 0 while any of them is.</summary>
    private int _anyDoubts;
    private int _doubtedMask;
    private int _troubledHops;
    private bool _humming;

    /// <summary>Per channel, a <see cref="ChannelCondition"/>: why it was lost, or good.</summary>
    public readonly byte[] Conditions;
    public int LostMask;

    /// <summary>Several channels are in doubt at once, as after a knock. Commands must pause, but it may yet pass.</summary>
    public bool Knocked;

    /// <summary>Whether commands must pause. The hop before hum is noticed may already hold some, so it cannot stand in safely.</summary>
    public bool Pauses => Knocked || _humming || (_pausesInDoubt && _doubtedMask != 0);

    internal SignalMonitor(SignalPlan signal, InputPlan plan)
    {
        int hopMs = 1000 * signal.HopSamples / signal.RateHz;
        _confirmed = PlainWeight * (hopMs < ConfirmMs ? ConfirmMs / hopMs : 1);
        _slow = hopMs > ConfirmMs;
        _pausesInDoubt = hopMs > LongestStandInMs;
        _knockHops = KnockMs / hopMs;
        _recoverHops = RecoverMs / hopMs;
        _usedMask = plan.Losses.UsedMask;
        _goodSums = new long[HopSums.RawRow * signal.Channels];
        _doubts = new int[signal.Channels];
        Conditions = new byte[signal.Channels];
        for (int channel = signal.Channels - 1; channel >= 0; channel--)
        {
            _firstJudge = new ChannelJudge(plan.Limits[channel], channel, signal.Channels, signal.HopSamples, _firstJudge);
        }
    }

    /// <param name="sums">Mended in place.</param>
    /// <param name="ringing">The filters have just started, so that nothing can be judged yet.</param>
    internal void Check(HopSums sums, bool ringing)
    {
        long[] values = sums.Values;
        int leadOff = sums.LeadOffMask, trouble = leadOff | _anyDoubts;
        _doubtedMask = 0;
        _anyDoubts = ringing ? _anyDoubts : 0;
        _humming = false;
        for (ChannelJudge? judge = _firstJudge; judge != null; judge = judge.Next)
        {
            ChannelCondition condition = judge.Judge(values);
            if (((int)condition | trouble) != 0 && !ringing)
            {
                int channel = judge.Channel, lifted = (leadOff >> channel) & 1;
                if (((int)condition | lifted | _doubts[channel]) != 0)
                {
                    Weigh(channel, lifted != 0 ? ChannelCondition.LeadOff : condition, values);
                    _anyDoubts |= _doubts[channel];
                }
            }
        }

        Knocked = _doubtedMask != 0 && (Knocked || _slow || (_doubtedMask & (_doubtedMask - 1)) != 0);
        _troubledHops = !Knocked ? 0 : _troubledHops < _knockHops ? _troubledHops + 1 : _knockHops;
        Array.Copy(values, _goodSums, _goodSums.Length);
    }

    private void Weigh(int channel, ChannelCondition condition, long[] values)
    {
        int bit = 1 << channel;
        bool lost = (LostMask & bit) != 0;
        if (condition == ChannelCondition.Good && _doubts[channel] > 0)
        {
            _doubts[channel]--;
        }

        if (condition != ChannelCondition.Good)
        {
            NoteBadHop(channel, condition, lost);
        }
        else if (_doubts[channel] == 0)
        {
            LostMask &= ~bit;
            Conditions[channel] = (byte)ChannelCondition.Good;
            return;
        }
        else if (lost && 3 * _doubts[channel] < 2 * _recoverHops)
        {
            // Once it has been good for a while, the features relearn the channel, ready for its return.
            return;
        }

        if ((_usedMask & bit) == 0)
        {
            return;
        }

        _doubtedMask |= bit & ~LostMask;
        _humming |= condition == ChannelCondition.Mains && !lost;
        for (int at = channel; at < _goodSums.Length; at += _doubts.Length)
        {
            values[at] = _goodSums[at];
        }
    }

    private void NoteBadHop(int channel, ChannelCondition condition, bool lost)
    {
        bool plain = condition < ChannelCondition.Mains;
        if (!lost && !plain && Knocked && _troubledHops < _knockHops)
        {
            _doubts[channel] = VagueWeight;
            return;
        }

        _doubts[channel] += plain ? PlainWeight : VagueWeight;
        if (_doubts[channel] >= _confirmed || lost)
        {
            // A step rings in the notch as hum does, so the first cause stands unless the hardware gives a plainer one.
            if (!lost || (int)condition < Conditions[channel])
            {
                Conditions[channel] = (byte)condition;
            }

            LostMask |= 1 << channel;
            _doubts[channel] = _recoverHops;
        }
    }
}
