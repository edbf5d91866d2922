using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Chips;

/// <summary>
/// An ADS1299 or ADS129x at register level, with START tied low. It is powered when made, and catches up with the
/// clock whenever it is touched. This part holds its pins and conversions; the other holds its serial interface.
/// </summary>
internal sealed partial class SimulatedAds1299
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
}
