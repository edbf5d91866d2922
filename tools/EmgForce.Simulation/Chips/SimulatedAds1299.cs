using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Chips;

/// <summary>
/// An ADS1299 or ADS129x at register level, with START tied low. It is powered when made, and catches up with the
/// clock whenever it is touched.
/// </summary>
internal sealed class SimulatedAds1299 : ISpiDevice
{
    private const int PowerUpCycles = 1 << 18;
    private const int ResetPulseCycles = 2;
    private const int AfterResetCycles = 18;

    private readonly IClock _clock;
    private readonly ChipOptions _options;
    private readonly ElectrodeFeed _feed;
    private readonly int _firstChannel;
    private readonly ViolationLog _violations = new();
    private readonly RegisterFile _registers;
    private readonly Converter _converter;
    private readonly ConversionTimer _timer;
    private double _poweredAtUs;
    private double _resetEndsAtUs;
    private long? _resetLowSinceUs;
    private bool _dataReady;
    private bool _unread;
    private long _converted;
    private long _overwritten;

    private const int MaxSpiClockHz = 20_000_000;
    private const int DecodeCycles = 4;

    private const int Wakeup = 0x02;
    private const int Standby = 0x04;
    private const int ResetOpcode = 0x06;
    private const int Start = 0x08;
    private const int Stop = 0x0A;
    private const int Rdatac = 0x10;
    private const int Sdatac = 0x11;
    private const int Rdata = 0x12;
    private const int Rreg = 0x20;
    private const int Wreg = 0x40;

    private byte[] _daisyBytes = new byte[64];
    private bool _continuous;
    private bool _standby;
    private bool _resumeOnWake;

    public SimulatedAds1299(IClock clock, IElectrodes electrodes, ChipOptions options)
        : this(clock, new ElectrodeFeed(electrodes, options.Channels), 0, options)
    {
    }

    internal SimulatedAds1299(IClock clock, ElectrodeFeed feed, int firstChannel, ChipOptions options)
    {
        _clock = clock;
        _options = options;
        _feed = feed;
        _firstChannel = firstChannel;
        _registers = new RegisterFile(options, _violations);
        _converter = new Converter(options, _registers, _violations);
        _timer = new ConversionTimer(options);
        var pins = new Pins(this);
        DataReady = pins;
        Reset = pins;
        PowerCycle();
    }

    /// <summary>DRDY, low while a frame waits.</summary>
    public IInputPin DataReady { get; }

    /// <summary>RESET, active low and pulled up.</summary>
    public IOutputPin Reset { get; }

    /// <summary>When DRDY next falls; <see cref="long.MaxValue"/> while conversions are stopped.</summary>
    public long NextFrameAtUs => CatchUp()._timer.NextAtUs;

    public long ConvertedFrames => CatchUp()._converted;

    /// <summary>Frames that were replaced before anyone read them.</summary>
    public long UnreadFrames => CatchUp()._overwritten;

    /// <summary>Samples beyond full scale, in the frames that were current when the chip was touched.</summary>
    public long ClippedSamples => CatchUp()._converter.ClippedSamples;

    /// <summary>Each kind of misuse so far, in order of first occurrence.</summary>
    public IReadOnlyList<Violation> Violations => CatchUp()._violations.Seen;

    /// <summary>Noise from a poor supply, which reaches shorted inputs too.</summary>
    internal double SupplyNoiseVoltsRms
    {
        get => _converter.SupplyNoiseVoltsRms;
        set => _converter.SupplyNoiseVoltsRms = value;
    }

    /// <summary>Channels that are stuck, so that not even noise moves them.</summary>
    internal int NoiselessMask
    {
        get => _converter.NoiselessMask;
        set => _converter.NoiselessMask = value;
    }

    /// <summary>A register's content, seen without using the bus.</summary>
    public int Peek(int address) => CatchUp()._registers[address];

    /// <summary>A dip in the supply: the chip forgets its settings and needs its power-up time again.</summary>
    public void PowerCycle()
    {
        CatchUp().RestoreDefaults();
        _poweredAtUs = _clock.NowUs() + PowerUpCycles * _options.CycleUs;
    }

    /// <summary>SCLK ran for another device on the bus, which raises DRDY although this chip is not selected.</summary>
    public void NoticeBusClock() => CatchUp()._dataReady = false;

    private SimulatedAds1299 CatchUp()
    {
        ConvertUntil(_clock.NowUs());
        return this;
    }

    private void ConvertUntil(long timeUs)
    {
        if (timeUs < _timer.NextAtUs || !_timer.IsRunning)
        {
            return;
        }

        long convertedAtUs;
        do
        {
            convertedAtUs = _timer.NextAtUs;
            _converted++;
            _overwritten += _unread ? 1 : 0;
            _unread = _dataReady = true;
            _timer.Tick();
            if (_registers.IsSingleShot)
            {
                _timer.Stop();
            }
        }
        while (timeUs >= _timer.NextAtUs && _timer.IsRunning);

        // There is no FIFO, so only the newest conversion needs digitising.
        ReadOnlySpan<double> volts = _feed.Read(_timer.NextIndex - 1, _registers.RateHz, out int lifted);
        _converter.Convert(volts[Math.Min(_firstChannel, volts.Length)..], lifted >> _firstChannel, convertedAtUs);
    }

    private void StartConverting()
    {
        if (_timer.IsRunning)
        {
            return;
        }

        if (_firstChannel == 0)
        {
            _feed.Rewind();
        }

        _dataReady = _unread = false;
        _timer.Start(_clock.NowUs(), _registers.RateHz, 0);
    }

    private void RestoreDefaults()
    {
        _registers.Reset();
        _timer.Stop();
        Array.Clear(_converter.Frame);
        _dataReady = _unread = _standby = _resumeOnWake = false;
        _continuous = true;
        _resetEndsAtUs = _clock.NowUs() + AfterResetCycles * _options.CycleUs;
    }

    private void DriveReset(bool high)
    {
        long nowUs = CatchUp()._clock.NowUs();
        if (!high)
        {
            _resetLowSinceUs ??= nowUs;
            _timer.Stop();
        }
        else if (_resetLowSinceUs is long sinceUs)
        {
            _resetLowSinceUs = null;
            if (nowUs - sinceUs < ResetPulseCycles * _options.CycleUs)
            {
                _violations.Add(Violation.ResetPulseTooShort);
            }
            else
            {
                RestoreDefaults();
            }
        }
    }

    private sealed class Pins(SimulatedAds1299 chip) : IInputPin, IOutputPin
    {
        public bool IsHigh() => !chip.CatchUp()._dataReady;

        public void Write(bool high) => chip.DriveReset(high);
    }

    // The serial interface. A transfer takes no virtual time; its length on the wire matters only for torn reads.

    /// <summary>The far chip of a daisy chain: it shares this one's select and DIN, and feeds its DAISY_IN.</summary>
    public SimulatedAds1299? DaisyInput { get; init; }

    /// <summary>A chip on the same SCLK with a select of its own.</summary>
    internal SimulatedAds1299? Neighbour { get; set; }

    private double ByteUs => 8e6 / _options.SpiClockHz;

    public void Transfer(byte[] write, byte[] read, int readOffset, int count)
    {
        NoticeBusClock();
        Neighbour?.NoticeBusClock();
        if (DaisyInput != null)
        {
            if (_daisyBytes.Length < count)
            {
                _daisyBytes = new byte[count];
            }

            DaisyInput.Exchange(write.AsSpan(0, count), _daisyBytes.AsSpan(0, count));
            DaisyInput.NoticeBusClock();
        }

        Span<byte> reply = read.AsSpan(readOffset, count);
        Exchange(write.AsSpan(0, count), reply);
        if (_options.SpiMode != 1)
        {
            // The host samples on the edge at which DOUT changes, and so sees the bit before.
            _violations.Add(Violation.WrongSpiMode);
            DelayOneBit(reply);
        }
    }

    internal static void DelayOneBit(Span<byte> bytes)
    {
        for (int i = bytes.Length - 1; i >= 0; i--)
        {
            bytes[i] = (byte)((i > 0 ? bytes[i - 1] << 7 : 0) | bytes[i] >> 1);
        }
    }

    private void Exchange(ReadOnlySpan<byte> din, Span<byte> dout)
    {
        dout.Clear();
        if (!CatchUp().IsListening())
        {
            return;
        }

        if (_continuous)
        {
            ShiftOutLive(dout, isRead: !din.ContainsAnyExcept((byte)0));
        }

        // DIN is decoded all the time, also while a frame goes out.
        for (int at = 0; at < din.Length;)
        {
            int opcode = din[at++];
            if (opcode != 0 && IsListening())
            {
                at += Execute(opcode, din[at..], dout[at..], at);
            }
        }
    }

    private bool IsListening()
    {
        long nowUs = _clock.NowUs();
        Violation? violation = nowUs < _poweredAtUs ? Violation.AccessBeforePowerUp
            : _resetLowSinceUs != null || nowUs < _resetEndsAtUs ? Violation.AccessDuringReset
            : _options.SpiClockHz > MaxSpiClockHz ? Violation.ClockTooFast
            : null;
        if (violation != null)
        {
            _violations.Add(violation.Value);
        }

        return violation == null;
    }

    /// <summary>Carries out a command, and returns how many of the following bytes belonged to it.</summary>
    private int Execute(int opcode, ReadOnlySpan<byte> din, Span<byte> dout, int position)
    {
        if (_continuous && opcode is not (Sdatac or Rdatac))
        {
            _violations.Add(Violation.CommandDuringContinuousRead);
            return din.Length;
        }

        switch (opcode)
        {
            case Wakeup:
                if (_resumeOnWake)
                {
                    _timer.Start(_clock.NowUs(), _registers.RateHz, _timer.NextIndex);
                }

                _standby = _resumeOnWake = false;
                break;
            case var _ when _standby:
                _violations.Add(Violation.UnknownCommand);
                return din.Length;
            case Standby:
                _standby = true;
                _resumeOnWake = _timer.IsRunning;
                _timer.Stop();
                break;
            case ResetOpcode:
                RestoreDefaults();
                break;
            case Start:
                StartConverting();
                break;
            case Stop:
                _timer.Stop();
                break;
            case Rdatac or Sdatac:
                _continuous = opcode == Rdatac;
                break;
            case Rdata:
                ShiftOut(dout, position);
                break;
            case >= Rreg and < Wreg + 0x20:
                return AccessRegisters(opcode, din, dout);
            default:
                _violations.Add(Violation.UnknownCommand);
                break;
        }

        return 0;
    }

    private int AccessRegisters(int opcode, ReadOnlySpan<byte> din, Span<byte> dout)
    {
        if (ByteUs < DecodeCycles * _options.CycleUs)
        {
            _violations.Add(Violation.ClockTooFast);
            return din.Length;
        }

        int length = din.IsEmpty ? 0 : Math.Min(din.Length, (din[0] & 0x1F) + 2);
        for (int i = 1; i < length; i++)
        {
            int address = (opcode & 0x1F) + i - 1;
            if (opcode < Wreg)
            {
                dout[i] = (byte)_registers[address];
            }
            else
            {
                WriteRegister(address, din[i]);
            }
        }

        return length;
    }

    private void WriteRegister(int address, int value)
    {
        if (!_registers.IsReferenceOn)
        {
            _converter.ReferenceOnAtUs = _clock.NowUs();
        }

        _registers.Write(address, value);
        if (address == RegisterFile.Config1 && _timer.IsRunning)
        {
            _timer.Start(_clock.NowUs(), _registers.RateHz, _timer.NextIndex);
        }
    }

    // In RDATAC nothing holds the frame still: the next conversion reloads the shift register in mid-read.
    private void ShiftOutLive(Span<byte> dout, bool isRead)
    {
        ShiftOut(dout, 0);
        double safeBytes = (_timer.NextAtUs - _clock.NowUs() - DecodeCycles * _options.CycleUs) / ByteUs;
        if (isRead && safeBytes < dout.Length)
        {
            _violations.Add(Violation.TornRead);
            int tear = (int)Math.Max(0, safeBytes);
            ConvertUntil(_timer.NextAtUs);
            _dataReady = false;
            ShiftOut(dout[tear..], tear);
        }
    }

    private void ShiftOut(Span<byte> dout, int position)
    {
        _unread = false;
        byte[] frame = _converter.Frame;
        int own = Math.Min(frame.Length, dout.Length);
        frame.AsSpan(0, own).CopyTo(dout);
        Span<byte> rest = dout[own..];
        if (!_registers.PassesDaisyInput)
        {
            for (int i = 0; i < rest.Length; i++)
            {
                rest[i] = frame[i % frame.Length];
            }
        }
        else if (DaisyInput != null)
        {
            _daisyBytes.AsSpan(position, rest.Length).CopyTo(rest);
            if (!_options.IsAds1299)
            {
                DelayOneBit(rest);
            }
        }
    }
}
