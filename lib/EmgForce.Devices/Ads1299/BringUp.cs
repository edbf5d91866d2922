using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Ads1299;

/// <summary>The order from reset to conversions. Each register is read back before the next is written.</summary>
internal sealed class BringUp
{
    // The reference needs about 150 ms.
    private const int ReferenceUs = 160_000;

    public readonly ChipSettings[] Chips;
    public bool IsDone;

    // The lead-off sources come last, so that they reach the skin only once their current has been verified.
    private readonly int[] _order =
    [
        (int)Register.Config3, (int)Register.Config1, (int)Register.Config2, (int)Register.LeadOff,
        (int)Register.FirstChannel, 0x06, 0x07, 0x08, 0x09, 0x0A, 0x0B, (int)Register.LastChannel,
        (int)Register.BiasSenseP, (int)Register.BiasSenseN, (int)Register.Misc1, (int)Register.Config4,
        (int)Register.LeadOffSenseP, (int)Register.LeadOffSenseN,
    ];

    private readonly CommandPort[] _ports;
    private readonly ChipReset _reset;
    private readonly FrontEndFailure _failure;
    private readonly bool _chained;
    private Stage _stage;
    private int _chip;
    private int _position;
    private int _channels;
    private bool _continuous;

    public BringUp(ISpiDevice[] devices, IOutputPin? reset, bool chained, FrontEndFailure failure)
    {
        _ports = new CommandPort[devices.Length];
        Chips = new ChipSettings[devices.Length];
        for (int chip = 0; chip < devices.Length; chip++)
        {
            _ports[chip] = new CommandPort(devices[chip]);
            Chips[chip] = new ChipSettings { DrivesBias = chip == 0 };
        }

        _reset = new ChipReset(_ports, reset);
        _chained = chained;
        _failure = failure;
    }

    private enum Stage
    {
        Reset,
        Identify,
        Write,
        Verify,
        ShareChannels,
        Start,
        Stream,
    }

    /// <param name="referredInputs">A bit for each input of the only chip that is measured against SRB1, or 0.</param>
    public void Begin(int rateHz, int channels, InputMode input, bool continuous, int referredInputs)
    {
        foreach (ChipSettings chip in Chips)
        {
            chip.Id = 0;
            chip.RateHz = rateHz;
            chip.Input = input;
            chip.ReferredInputs = referredInputs;
        }

        _channels = channels;
        while (referredInputs >> _channels != 0)
        {
            _channels++;
        }

        _continuous = continuous;
        _stage = Stage.Reset;
        _chip = 0;
        _position = 0;
        IsDone = false;
        _reset.Begin();
    }

    /// <summary>Does one piece, and returns the microseconds to wait after it.</summary>
    public int Step()
    {
        switch (_stage)
        {
            case Stage.Reset:
                int waitUs = _reset.Step();
                _stage = _reset.IsDone ? Stage.Identify : Stage.Reset;
                return waitUs;
            case Stage.Identify:
                Identify();
                return 0;
            case Stage.Write:
                Write();
                return 0;
            case Stage.Verify:
                Verify();
                return 0;
            case Stage.ShareChannels:
                ShareChannels();
                return _failure.Fault == FrontEndFault.None ? ReferenceUs : 0;
            case Stage.Start:
                SendToUsedChips(Opcode.Start);
                _stage = Stage.Stream;
                IsDone = !_continuous;
                return 0;
            default:
                SendToUsedChips(Opcode.ReadContinuously);
                IsDone = true;
                return 0;
        }
    }

    private void Identify()
    {
        int id = _ports[_chip].Read(Register.Id);
        Chips[_chip].Id = id;
        if (ChipId.Kind(id) == ChipKind.Unknown)
        {
            _failure.Set(ChipId.Diagnose(id), _chip, (int)Register.Id, ChipId.UsualAds1299, id);
            return;
        }

        _chip++;
        if (_chip == Chips.Length)
        {
            _chip = 0;
            _stage = Stage.Write;
        }
    }

    private void Write()
    {
        var register = (Register)_order[_position];
        if (Chips[_chip].Has(register))
        {
            _ports[_chip].Write(register, Chips[_chip].Value(register));
            _stage = Stage.Verify;
        }
        else
        {
            MoveOn();
        }
    }

    private void Verify()
    {
        var register = (Register)_order[_position];
        int expected = Chips[_chip].Value(register);
        int actual = _ports[_chip].Read(register);
        if (((expected ^ actual) & Chips[_chip].CheckedBits(register)) == 0)
        {
            MoveOn();
            return;
        }

        // A wrong clock phase spoils every read, so it cannot be the cause once the first register has passed.
        bool shifted = _position == 0 && ((actual & 0x7F) == expected >> 1 || actual >> 1 == (expected & 0x7F));
        FrontEndFault fault = shifted ? FrontEndFault.BitShift : FrontEndFault.ReadBackMismatch;
        _failure.Set(fault, _chip, (int)register, expected, actual);
    }

    private void MoveOn()
    {
        _stage = Stage.Write;
        _chip++;
        if (_chip == Chips.Length)
        {
            _chip = 0;
            _position++;
            _stage = _position == 1 ? Stage.ShareChannels : _position == _order.Length ? Stage.Start : Stage.Write;
        }
    }

    // The IDs are believed only after a read-back, because a shifted ID can pass for another chip's.
    private void ShareChannels()
    {
        int left = _channels;
        foreach (ChipSettings chip in Chips)
        {
            int fitted = ChipId.Channels(chip.Id);
            chip.UsedChannels = left < fitted ? left : fitted;
            left -= chip.UsedChannels;
        }

        int firstId = Chips[0].Id;
        int lastId = Chips[Chips.Length - 1].Id;
        int missing = _chained ? left - ChipId.Channels(firstId) : left;
        if (ChipId.IsAds1299(firstId) != ChipId.IsAds1299(lastId))
        {
            _failure.Set(FrontEndFault.MixedFamilies, 1, (int)Register.Id, firstId, lastId);
        }
        else if (Chips[0].ReferredInputs != 0 && !ChipId.IsAds1299(firstId))
        {
            _failure.Set(FrontEndFault.NoSharedReference, 0, (int)Register.Id, ChipId.UsualAds1299, firstId);
        }
        else if (missing > 0)
        {
            _failure.Set(FrontEndFault.TooFewChannels, 0, FrontEndFailure.NoRegister, _channels, _channels - missing);
        }
        else if (left > 0 && !ChipId.IsAds1299(firstId))
        {
            _failure.Set(FrontEndFault.UnsupportedChain, 0, (int)Register.Id, ChipId.UsualAds1299, firstId);
        }

        _stage = Stage.Write;
    }

    // Both in one step: the second chip then converts one transfer after the first, which is also when it is read.
    private void SendToUsedChips(Opcode opcode)
    {
        for (int chip = 0; chip < Chips.Length && Chips[chip].UsedChannels > 0; chip++)
        {
            _ports[chip].Send(opcode);
        }
    }
}
