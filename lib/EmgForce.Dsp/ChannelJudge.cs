namespace EmgForce.Dsp;

/// <summary>Judges one channel, one hop at a time.</summary>
internal sealed class ChannelJudge(ChannelLimits limits, int channel, int channels, int hopSamples, ChannelJudge? next)
{
    private const int Rail = 0x7E0000;

    public readonly int Channel = channel;

    /// <summary>The next channel's. A list is cheaper to walk than an array.</summary>
    public readonly ChannelJudge? Next = next;

    private readonly int _lengthAt = ((int)SumKind.Length * channels) + channel;
    private readonly int _rawAt = (HopSums.RawRow * channels) + channel;
    private readonly int _stillAt = (HopSums.StillRow * channels) + channel;
    private readonly int _humAt = (HopSums.HumRow * channels) + channel;
    private readonly long _usualHum = (long)limits.MaxHum * limits.MaxHum;
    private readonly long _maxStill = limits.MaxStill, _flatLength = limits.FlatLength, _quietLength = limits.QuietLength;
    private readonly long _maxLength = limits.MaxLength, _maxSwing = limits.MaxSwing, _maxHumShare = limits.MaxHumShare;

    /// <summary>Hum beyond the usual that the notches have been seen to remove, or 0.</summary>
    private long _provenHum;
    private long _lastRaw;
    private long _lastHum;
    private int _risingHops;

    public ChannelCondition Judge(long[] values)
    {
        long raw = values[_rawAt], length = values[_lengthAt], hum = values[_humAt];
        long swing = _lastRaw - raw;
        _lastRaw = raw;
        if (raw > Rail || raw < -Rail)
        {
            return ChannelCondition.Railed;
        }

        if (values[_stillAt] > _maxStill || length < _flatLength)
        {
            return ChannelCondition.Flat;
        }

        if (_maxHumShare != 0 && IsHumSettingIn(hum, length))
        {
            return ChannelCondition.Mains;
        }

        if (hum <= _usualHum)
        {
            // The usual case, kept short.
            _provenHum = 0;
            return length > _maxLength || swing > _maxSwing || -swing > _maxSwing ? ChannelCondition.Artefact : ChannelCondition.Good;
        }

        if (length <= _quietLength)
        {
            _provenHum = hum;
        }
        else if ((hum > 2 * _provenHum || 2 * hum < _provenHum) && Dominates(hum, length / hopSamples))
        {
            // Hum that has changed rings through the notches, and its harmonics may never be removed.
            return ChannelCondition.Mains;
        }

        // Unfiltered hum swings too, so with proven hum only the filtered signal can tell.
        if (length > _maxLength || ((swing > _maxSwing || -swing > _maxSwing) && _provenHum == 0))
        {
            return ChannelCondition.Artefact;
        }

        return ChannelCondition.Good;
    }

    /// <summary>Until the notch has caught up, even moderate hum passes for a contraction. Only its purity gives it away.</summary>
    private bool IsHumSettingIn(long hum, long length)
    {
        long before = _lastHum;
        _lastHum = hum;

        // Hum grows purer with each hop, so the bar doubles twice; muscle that passed the first fails the next.
        if (length > _quietLength && (_risingHops > 0 || hum > 2 * before)
            && hum >> _risingHops > ((length / hopSamples * (length / hopSamples)) >> 4) * _maxHumShare)
        {
            _risingHops = _risingHops < 2 ? _risingHops + 1 : 2;
            return true;
        }

        _risingHops = 0;
        return false;
    }

    // A strong contraction has power at the mains frequency too, but far more beside it. A step is below 2^28.
    private static bool Dominates(long hum, long meanStep) => 6 * hum > meanStep * meanStep;
}
