namespace EmgForce.Simulation.Chips;

/// <summary>A chip's registers: their defaults, the rules for writing them, and what their fields mean.</summary>
internal sealed class RegisterFile(ChipOptions options, ViolationLog violations)
{
    public const int Config1 = 0x01;
    public const int Config2 = 0x02;
    public const int Config3 = 0x03;
    public const int Loff = 0x04;
    public const int Ch1Set = 0x05;
    public const int BiasSensP = 0x0D;
    public const int LoffSensP = 0x0F;
    public const int LoffSensN = 0x10;
    public const int LoffFlip = 0x11;
    public const int LoffStatP = 0x12;
    public const int LoffStatN = 0x13;
    public const int Gpio = 0x14;
    public const int Misc1 = 0x15;
    public const int Misc2 = 0x16;
    public const int Config4 = 0x17;

    private static readonly int[] Ads1299Gains = [1, 2, 4, 6, 8, 12, 24, 0];
    private static readonly int[] Ads129xGains = [6, 1, 2, 3, 4, 8, 12, 0];

    private readonly bool _ads1299 = options.IsAds1299;
    private readonly int _channels = options.Channels;
    private readonly byte[] _values = new byte[options.IsAds1299 ? 0x18 : 0x1A];

    public int RateHz => (!_ads1299 && IsSet(Config1, 7) ? 32_000 : 16_000) >> (this[Config1] & 7);

    public bool PassesDaisyInput => !IsSet(Config1, 6);

    public bool IsReferenceOn => IsSet(Config3, 7);

    public double ReferenceVolts => _ads1299 ? 4.5 : IsSet(Config3, 5) ? 4.0 : 2.4;

    public bool IsLeadOffDc => (this[Loff] & 3) == (_ads1299 ? 0 : 3);

    public bool AreComparatorsOn => IsSet(Config4, 1);

    public bool IsSingleShot => IsSet(Config4, 3);

    public int this[int address] => address < _values.Length ? _values[address] : 0;

    public bool IsSet(int address, int bit) => (this[address] >> bit & 1) != 0;

    public int Gain(int channel) => (_ads1299 ? Ads1299Gains : Ads129xGains)[this[Ch1Set + channel] >> 4 & 7];

    public bool SharesReference(int channel) => _ads1299 && (IsSet(Misc1, 5) || IsSet(Ch1Set + channel, 3));

    public void Reset()
    {
        Array.Clear(_values);
        _values[0] = options.Id ?? (byte)((_ads1299 ? 0x3C : 0x90) + (_channels - 4) / 2);
        ReadOnlySpan<byte> configuration = _ads1299 ? [0x96, 0xC0, 0x60] : [0x06, 0x40, 0x40];
        configuration.CopyTo(_values.AsSpan(Config1));
        _values.AsSpan(Ch1Set, _channels).Fill((byte)(_ads1299 ? 0x61 : 0x00));
        _values[Gpio] = 0x0F;
    }

    public void SetLeadOffStatus(int positive, int negative)
    {
        _values[LoffStatP] = (byte)positive;
        _values[LoffStatN] = (byte)negative;
    }

    public void Write(int address, int value)
    {
        if (address >= _values.Length || !IsAllowed(address, value))
        {
            violations.Add(Violation.ReservedBits);
        }

        if (_ads1299 && address == Loff && (value & 0x08) != 0)
        {
            violations.Add(Violation.MicroampLeadOff);
        }

        if (address < _values.Length)
        {
            int writable = WritableBits(address);
            _values[address] = (byte)((_values[address] & ~writable) | (value & writable));
        }
    }

    private int WritableBits(int address) => address switch
    {
        0 or LoffStatP or LoffStatN => 0x00,
        Config3 => 0xFE,
        >= Ch1Set and < BiasSensP => address - Ch1Set < _channels ? 0xFF : 0x00,
        >= BiasSensP and <= LoffFlip => (1 << _channels) - 1,
        _ => 0xFF,
    };

    private bool IsAllowed(int address, int value) => address switch
    {
        Config1 => (value & 7) != 7 && (_ads1299 ? (value & 0x98) == 0x90 : (value & 0x18) == 0),
        // An ADS129x is documented with both values of bit 6.
        Config2 => (value & 3) != 2 && (_ads1299 ? (value & 0xE8) == 0xC0 : (value & 0x88) == 0),
        Config3 => _ads1299 ? (value & 0x60) == 0x60 : (value & 0x40) != 0,
        Loff => _ads1299 ? (value & 0x10) == 0 : (value & 3) != 2,
        >= Ch1Set and < BiasSensP => (value & 0x70) != 0x70 && (_ads1299 || (value & 0x08) == 0),
        Misc1 => (value & (_ads1299 ? 0xDF : 0xE0)) == 0,
        Misc2 => !_ads1299 || value == 0,
        Config4 => (value & (_ads1299 ? 0xF5 : 0x11)) == 0,
        _ => true,
    };
}
