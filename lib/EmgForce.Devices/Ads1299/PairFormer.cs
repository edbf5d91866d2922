using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Ads1299;

/// <summary>
/// For inputs that are all measured against SRB1. It reads their frame, and hands on the one that a chip wired in pairs would
/// give, so that nothing after it knows the difference.
/// </summary>
/// <param name="chip">An ADS1299.</param>
/// <param name="inputs">For each channel, its positive and then its negative input, from 0 to 7.</param>
internal sealed class PairFormer(ISpiDevice chip, int[] inputs) : ISpiDevice
{
    public const int MostInputs = 8;

    private const int WordBytes = 3;
    private const int FullScale = 0x7FFFFF;

    /// <summary>The level from which the signal monitor takes a channel for railed.</summary>
    private const int Rail = 0x7E0000;

    private readonly byte[] _raw = new byte[1 + (WordBytes * (1 + MostInputs))];

    /// <summary>Where each input's sample lies in <see cref="_raw"/>, in the order of the pairs.</summary>
    private readonly int[] _places = new int[inputs.Length];
    private int _used;
    private int _statusAt;
    private int _rawBytes;
    private bool _testing;

    /// <summary>Prepares for the first so many pairs, and returns a bit for each of their inputs.</summary>
    public int Begin(int channels, InputMode input, int statusAt)
    {
        int mask = 0;
        _used = 2 * channels;
        _statusAt = statusAt;
        _testing = input == InputMode.TestSignal;
        _rawBytes = 0;
        for (int index = 0; index < _used; index++)
        {
            int place = statusAt + (WordBytes * (1 + inputs[index]));
            _places[index] = place;
            _rawBytes = place + WordBytes > _rawBytes ? place + WordBytes : _rawBytes;
            mask |= 1 << inputs[index];
        }

        return mask;
    }

    public void Transfer(byte[] write, byte[] read, int readOffset, int count)
    {
        byte[] raw = _raw;
        int[] places = _places;
        chip.Transfer(write, raw, 0, _rawBytes);
        int status = (raw[_statusAt] << 8) | raw[_statusAt + 1];
        if ((status & 0x0FF0) != 0)
        {
            status = (status & 0xF000) | (LiftedPairs(status >> 4) << 4);
        }

        int to = readOffset + _statusAt;
        read[to] = (byte)(status >> 8);
        read[to + 1] = (byte)(status & 0xF0);
        read[to + 2] = 0;
        for (int index = 0, used = _used; index < used; index += 2)
        {
            int at = places[index];
            int plus = ((raw[at] << 24) >> 8) | (raw[at + 1] << 8) | raw[at + 2];
            at = places[index + 1];
            int minus = ((raw[at] << 24) >> 8) | (raw[at + 1] << 8) | raw[at + 2];
            int sample = plus - minus;
            if (plus is > Rail or < -Rail || minus is > Rail or < -Rail || sample is > Rail or < -Rail)
            {
                // Two inputs at the same rail would otherwise pass for a quiet muscle.
                sample = sample < 0 ? -FullScale : FullScale;
            }
            else if (_testing)
            {
                // Both inputs carry the same wave, so the weaker one stands for the pair.
                sample = (plus < minus) == (plus + minus > 0) ? plus : minus;
            }

            to += WordBytes;
            read[to] = (byte)(sample >> 16);
            read[to + 1] = (byte)(sample >> 8);
            read[to + 2] = (byte)sample;
        }
    }

    private int LiftedPairs(int liftedInputs)
    {
        int pairs = 0;
        for (int index = 0; index < _used; index++)
        {
            pairs |= ((liftedInputs >> inputs[index]) & 1) << (index / 2);
        }

        return pairs;
    }
}
