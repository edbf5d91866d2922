namespace EmgForce.Devices.Ads1299;

/// <summary>The register values for one chip select. The two families give the same bits different meanings.</summary>
internal sealed class ChipSettings
{
    public int Id;
    public int RateHz;
    public int UsedChannels;
    public InputMode Input;

    /// <summary>A bit for each input that is measured against SRB1; 0 for a chip that is wired in pairs.</summary>
    public int ReferredInputs;

    /// <summary>Only one bias amplifier may drive the wearer's reference electrode.</summary>
    public bool DrivesBias;

    private int UsedInputs => ReferredInputs != 0 ? ReferredInputs : (1 << UsedChannels) - 1;

    /// <summary>The DR bits of an ADS1299, or -1 for a rate that is not offered.</summary>
    public static int RateCode(int rateHz) => rateHz switch
    {
        2000 => 3,
        1000 => 4,
        500 => 5,
        250 => 6,
        _ => -1,
    };

    public bool Has(Register register) =>
        register > Register.LastChannel || register - Register.FirstChannel < ChipId.Channels(Id);

    public int Value(Register register)
    {
        bool ads1299 = ChipId.IsAds1299(Id);
        bool worn = Input == InputMode.Electrodes;
        switch (register)
        {
            case Register.Config1:
                // An ADS129x runs twice as fast in high resolution, which therefore stops at 500 SPS.
                int rate = RateCode(RateHz);
                return ads1299 ? 0x90 | rate : RateHz == 250 ? rate : 0x80 | (rate + 1);
            case Register.Config2:
                return (ads1299 ? 0xC0 : 0x00) | (Input == InputMode.TestSignal ? 0x11 : 0x00);
            case Register.Config3:
                // Reference on. Bit 5 is reserved on an ADS1299, but would select 4 V on an ADS129x.
                return (ads1299 ? 0xE0 : 0xC0) | (DrivesBias ? 0x0C : 0x00);
            case Register.LeadOff:
                // 6 nA DC. This is no option, because two of an ADS1299's other codes put microamps through the skin.
                return ads1299 ? 0x00 : 0x03;
            case Register.BiasSenseP or Register.LeadOffSenseP:
                return worn ? UsedInputs : 0x00;
            case Register.BiasSenseN or Register.LeadOffSenseN:
                // A shared reference would carry every channel's current, and outweigh the other inputs in the bias loop.
                return worn && ReferredInputs == 0 ? UsedInputs : 0x00;
            case Register.Misc1:
                // With SRB1 open, each channel keeps its own negative input.
                return worn && ReferredInputs != 0 ? 0x20 : 0x00;
            case Register.Config4:
                return worn ? 0x02 : 0x00;
            default:
                return ChannelValue(register - Register.FirstChannel);
        }
    }

    /// <summary>The bits that must read back as written.</summary>
    public int CheckedBits(Register register) => register switch
    {
        // Bit 0 reports the bias electrode.
        Register.Config3 => 0xFE,
        // The ADS129x datasheet gives these two reserved bits one value after reset and another to write.
        Register.Config2 when !ChipId.IsAds1299(Id) => 0x3F,
        _ => 0xFF,
    };

    private int ChannelValue(int channel)
    {
        const int PoweredDownAndShorted = 0x81;
        const int HighestGain = 0x60;
        if (((UsedInputs >> channel) & 1) == 0)
        {
            return PoweredDownAndShorted;
        }

        return HighestGain | (Input == InputMode.Electrodes ? 0 : Input == InputMode.Shorted ? 1 : 5);
    }
}
