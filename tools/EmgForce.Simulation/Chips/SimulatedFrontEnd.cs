using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Chips;

/// <summary>As many chips as the channels need, one or two, wired to a bus and to the electrodes.</summary>
internal sealed class SimulatedFrontEnd
{
    public SimulatedFrontEnd(VirtualClock clock, IElectrodes electrodes, int channels, ChipKind kind = ChipKind.Ads1299)
        : this(clock, electrodes, channels, new ChipOptions { Kind = kind })
    {
    }

    /// <param name="channels">How many voltages the electrodes are asked for.</param>
    /// <param name="daisyChained">If two chips are needed, they share one chip select.</param>
    public SimulatedFrontEnd(
        VirtualClock clock, IElectrodes electrodes, int channels, ChipOptions options, bool daisyChained = false)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(channels, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(channels, 2 * options.Channels);
        var feed = new ElectrodeFeed(electrodes, channels);
        SimulatedAds1299? second = channels > options.Channels
            ? new(clock, feed, options.Channels, options with { NoiseSeed = ~options.NoiseSeed })
            : null;
        IsDaisyChained = daisyChained && second != null;
        var first = new SimulatedAds1299(clock, feed, 0, options) { DaisyInput = IsDaisyChained ? second : null };
        if (second != null && !IsDaisyChained)
        {
            first.Neighbour = second;
            second.Neighbour = first;
        }

        Chips = second == null ? [first] : [first, second];
        Reset = new SharedPin(first.Reset, second?.Reset);
        VoltsPerCount = VoltsPerCountOf(options.Kind);
    }

    public IReadOnlyList<SimulatedAds1299> Chips { get; }

    public bool IsDaisyChained { get; }

    public IInputPin DataReady => Chips[0].DataReady;

    public IOutputPin Reset { get; }

    /// <summary>A whole multiple of this voltage converts to exactly that many counts.</summary>
    public double VoltsPerCount { get; }

    /// <summary>When DRDY next falls; <see cref="long.MaxValue"/> while conversions are stopped.</summary>
    public long NextFrameAtUs => Chips[0].NextFrameAtUs;

    public long ConvertedFrames => Chips[0].ConvertedFrames;

    /// <summary>Frames that were replaced before anyone read them.</summary>
    public long UnreadFrames => Math.Max(Chips[0].UnreadFrames, Chips[^1].UnreadFrames);

    public IReadOnlyList<Violation> Violations => [.. Chips.SelectMany(chip => chip.Violations).Distinct()];

    /// <summary>One count at the highest gain, on 4.5 V for an ADS1299 and 2.4 V for an ADS129x.</summary>
    public static double VoltsPerCountOf(ChipKind kind) =>
        (new ChipOptions { Kind = kind }.IsAds1299 ? 4.5 / 24 : 2.4 / 12) / (1 << 23);

    public ISpiDevice[] ChipSelects() => IsDaisyChained ? [Chips[0]] : [.. Chips];

    private sealed class SharedPin(IOutputPin first, IOutputPin? second) : IOutputPin
    {
        public void Write(bool high)
        {
            first.Write(high);
            second?.Write(high);
        }
    }
}
