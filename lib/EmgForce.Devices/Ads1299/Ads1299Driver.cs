using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Ads1299;

/// <summary>
/// One or two ADS1299 or ADS129x chips as a bipolar EMG front end. The board holds START low and PWDN high, gives
/// both chips one master clock, wires the first chip's DRDY, and runs the bus in mode 1 at up to 3.9 MHz.
/// </summary>
internal sealed class Ads1299Driver
{
    /// <summary>4.5 V / (gain 24 × 2^23), rounded.</summary>
    public const int Ads1299PicovoltsPerCount = 22_352;

    /// <summary>2.4 V / (gain 12 × 2^23), rounded.</summary>
    public const int Ads129xPicovoltsPerCount = 23_842;

    /// <summary>The most that <see cref="FrameBytes"/> can be on any board.</summary>
    public const int MaxFrameBytes = 56;

    private const int WordBytes = 3;
    private const int StatusBits = 0xF0;
    private const int StatusMark = 0xC0;

    public readonly FrontEndFailure Failure = new();

    // Callers only read these four; they are fields because the control loop does so on every pass.
    public FrontEndState State;

    /// <summary>While starting, <see cref="Step"/> has nothing to do before this time.</summary>
    public long WakeAtUs;

    /// <summary>The bytes that <see cref="ReadFrame"/> stores. Known once running.</summary>
    public int FrameBytes;
    public int Channels;

    private readonly ISpiDevice _first;
    private readonly ISpiDevice? _second;
    private readonly IInputPin _dataReady;
    private readonly IClock _clock;
    private readonly BringUp _bringUp;
    private readonly PairFormer? _pairs;

    // The chip decodes DIN during a read, so all that follows the opcode is zero.
    private readonly byte[] _request = new byte[MaxFrameBytes];
    private int _firstChannels;
    private int _firstMask;
    private int _firstBytes;
    private int _firstStatusAt;

    // Zero while no channel of a second chip is in use.
    private int _secondStatusAt;

    /// <param name="chips">One or two chip selects.</param>
    /// <param name="daisyChained">The only chip select has two chips of the same kind behind it.</param>
    /// <param name="pairInputs">For one chip that is wired referentially; see <see cref="PairFormer"/>.</param>
    public Ads1299Driver(
        ISpiDevice[] chips, IInputPin dataReady, IOutputPin? reset, IClock clock, bool daisyChained = false, int[]? pairInputs = null)
    {
        if (chips.Length != 1 && (chips.Length != 2 || daisyChained))
        {
            throw new System.ArgumentException("Give one or two chip selects, or one for a daisy chain.");
        }

        _pairs = pairInputs == null ? null : new PairFormer(chips[0], pairInputs);
        _first = _pairs ?? chips[0];
        _second = chips.Length == 2 ? chips[1] : null;
        _dataReady = dataReady;
        _clock = clock;
        _bringUp = new BringUp(chips, reset, daisyChained, Failure);
    }

    /// <summary>The first chip, once its ID has been read.</summary>
    public ChipKind Kind => ChipId.Kind(_bringUp.Chips[0].Id);

    /// <summary>How many of the channels in use are on the first chip. Known once running.</summary>
    public int FirstChipChannels => _firstChannels;

    /// <summary>The scale of the samples. Known once running.</summary>
    public int PicovoltsPerCount =>
        ChipId.IsAds1299(_bringUp.Chips[0].Id) ? Ads1299PicovoltsPerCount : Ads129xPicovoltsPerCount;

    /// <summary>The most that <see cref="FrameBytes"/> can be: each of two chips may add an opcode and a status word.</summary>
    public static int MostFrameBytes(int channels) => (2 * (1 + WordBytes)) + (WordBytes * channels);

    public static bool Supports(int rateHz) => ChipSettings.RateCode(rateHz) >= 0;

    /// <summary>Begins bring-up afresh, from any state. <see cref="Step"/> carries it out.</summary>
    /// <param name="continuous">
    /// End in RDATAC, for a reader that always finishes before the next DRDY. Otherwise each read sends RDATA, which
    /// may run across DRDY unharmed.
    /// </param>
    public void Start(int rateHz, int channels, InputMode input = InputMode.Electrodes, bool continuous = false)
    {
        FrontEndFault fault = !Supports(rateHz) ? FrontEndFault.UnsupportedRate
            : channels < 1 ? FrontEndFault.NoChannels
            : FrontEndFault.None;
        int refused = fault == FrontEndFault.UnsupportedRate ? rateHz : channels;
        Failure.Set(fault, 0, FrontEndFailure.NoRegister, 0, fault == FrontEndFault.None ? 0 : refused);
        State = fault == FrontEndFault.None ? FrontEndState.Starting : FrontEndState.Failed;
        WakeAtUs = _clock.NowUs();
        Channels = channels;
        _request[0] = (byte)(continuous ? 0 : (int)Opcode.ReadData);
        _firstStatusAt = continuous ? 0 : 1;
        _bringUp.Begin(rateHz, channels, input, continuous, _pairs == null ? 0 : _pairs.Begin(channels, input, _firstStatusAt));
    }

    /// <summary>Advances bring-up by at most one bus call per chip select. False if there was nothing to do.</summary>
    public bool Step()
    {
        if (State != FrontEndState.Starting || _clock.NowUs() < WakeAtUs)
        {
            return false;
        }

        // The wait counts from the end of the bus call.
        int waitUs = _bringUp.Step();
        WakeAtUs = _clock.NowUs() + waitUs;
        if (Failure.Fault != FrontEndFault.None)
        {
            State = FrontEndState.Failed;
        }
        else if (_bringUp.IsDone)
        {
            LayOutFrame();
            State = FrontEndState.Running;
        }

        return true;
    }

    public bool IsFrameReady() => !_dataReady.IsHigh();

    /// <summary>While running, stores the newest frame as the bus delivers it. False if a status is wrong.</summary>
    public bool ReadFrame(byte[] frames, int offset)
    {
        _first.Transfer(_request, frames, offset, _firstBytes);
        if (_secondStatusAt != 0)
        {
            _second?.Transfer(_request, frames, offset + _firstBytes, FrameBytes - _firstBytes);
            if ((frames[offset + _secondStatusAt] & StatusBits) != StatusMark)
            {
                return false;
            }
        }

        return (frames[offset + _firstStatusAt] & StatusBits) == StatusMark;
    }

    /// <summary>Where a channel's big-endian int24 begins inside a frame. Known once running.</summary>
    public int SampleOffset(int channel) => channel < _firstChannels
        ? _firstStatusAt + WordBytes * (channel + 1)
        : _secondStatusAt + WordBytes * (channel - _firstChannels + 1);

    /// <summary>A bit for each channel in use, set if either of its electrodes is off in the given frame.</summary>
    public int LeadOffMask(byte[] frames, int offset)
    {
        int mask = LeadOffBits(frames, offset + _firstStatusAt) & _firstMask;
        return _secondStatusAt == 0 ? mask
            : (mask | (LeadOffBits(frames, offset + _secondStatusAt) << _firstChannels)) & ((1 << Channels) - 1);
    }

    /// <summary>A status word is the mark, 8 bits for the positive inputs, 8 for the negative ones, and 4 of GPIO.</summary>
    public static int LeadOffBits(byte[] frames, int at)
    {
        int status = (frames[at] << 16) | (frames[at + 1] << 8) | frames[at + 2];
        return ((status >> 12) | (status >> 4)) & 0xFF;
    }

    // A read stops after the last channel in use: raising chip select discards the rest.
    private void LayOutFrame()
    {
        _firstChannels = _pairs == null ? _bringUp.Chips[0].UsedChannels : Channels;
        _firstMask = (1 << _firstChannels) - 1;
        _firstBytes = _firstStatusAt + WordBytes * (_firstChannels + 1);
        _secondStatusAt = 0;
        if (Channels > _firstChannels)
        {
            _secondStatusAt = _second == null ? _firstBytes : _firstBytes + _firstStatusAt;
        }

        FrameBytes = SampleOffset(Channels - 1) + WordBytes;
        if (_second == null)
        {
            _firstBytes = FrameBytes;
        }
    }
}
