using System.Numerics;
using EmgForce.Simulation.Imu;

namespace EmgForce.Simulation.Wearer;

/// <summary>
/// A stream of synthetic surface EMG that follows <see cref="Intent"/>. The same seed, settings and intents give the
/// same samples, and nothing is allocated after construction.
/// </summary>
internal sealed class SyntheticWearer
{
    public const int MinRateHz = 200;
    public const int MaxRateHz = 16_000;

    /// <summary>Muscles change far more slowly than the signal, so they are updated in ticks of 5 ms or less.</summary>
    private const int MinTickHz = 200;

    private readonly Muscle[] _muscles;
    private readonly Electrode[] _electrodes;
    private readonly Skin _skin;
    private readonly Arm _arm;
    private readonly double[] _pickup;
    private readonly int _tickFrames;
    private readonly double _mainsCyclesPerFrame;
    private double _mainsCycles;
    private int _frame;

    /// <param name="seed">Sets everything that differs between two wearings by the same person.</param>
    /// <param name="rateHz">Frames a second.</param>
    /// <param name="settings">The person and the electrodes.</param>
    public SyntheticWearer(int seed, int rateHz, WearerSettings? settings = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rateHz, MinRateHz);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rateHz, MaxRateHz);
        settings ??= new WearerSettings();
        settings.Validate();
        RateHz = rateHz;
        _tickFrames = rateHz / MinTickHz;
        double tickS = (double)_tickFrames / rateHz;
        Random anatomy = new(settings.AnatomySeed), noise = new(seed);
        _muscles =
            [.. Forearm.Muscles(anatomy).Select(site => new Muscle(site, settings, rateHz, tickS, anatomy, noise))];
        _electrodes =
        [
            .. Enumerable.Range(0, settings.Channels)
                .Select(_ => new Electrode(settings, rateHz, tickS, anatomy, noise)),
        ];
        _skin = new Skin(settings.Channels, _tickFrames, rateHz);
        _arm = new Arm(settings.ArmMoves, tickS, new Random(unchecked(seed * 7919 + 104_729)));
        _pickup = new double[settings.Channels];
        _mainsCyclesPerFrame = settings.MainsHz / rateHz;
        _mainsCycles = noise.NextDouble();
    }

    public int RateHz { get; }

    public int Channels => _electrodes.Length;

    /// <summary>May be set between any two frames. Effort beyond ±1 is held to it.</summary>
    public Intent Intent
    {
        get;
        set => field = new Intent(Limit(value.Flexion), Limit(value.Rotation), Limit(value.Grasp));
    }

    /// <summary>May be set between any two frames.</summary>
    public StrayEffort Stray { get; set; }

    /// <summary>
    /// Where to hold the arm, which gets there in about a second and a half. Null lets it roam or lie down again, as
    /// <see cref="WearerSettings.ArmMoves"/> says.
    /// </summary>
    public Posture? Posture
    {
        get => _arm.Goal;
        set => _arm.Goal = value is null or { IsReachable: true }
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), "Keep elevation within ±90°, roll and heading within ±180°.");
    }

    /// <summary>What an IMU on the forearm feels as of the last frame.</summary>
    public IMotion Motion => _arm;

    /// <summary>Writes the next frame to the first <see cref="Channels"/> places.</summary>
    public void Next(Span<double> volts)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(volts.Length, Channels);
        if (_frame == 0)
        {
            Tick();
        }

        Complex mains = Electrode.Mains(_mainsCycles, withHarmonic: 3 * _mainsCyclesPerFrame < 0.5);
        ReadOnlySpan<float> emg = _skin.Frame(_frame);
        for (int channel = 0; channel < emg.Length; channel++)
        {
            volts[channel] = emg[channel] * _pickup[channel] + _electrodes[channel].NextVolts(mains);
        }

        _mainsCycles += _mainsCyclesPerFrame;
        _mainsCycles -= Math.Floor(_mainsCycles);
        _frame = (_frame + 1) % _tickFrames;
    }

    private static double Limit(double effort) => double.IsNaN(effort)
        ? throw new ArgumentOutOfRangeException(nameof(effort), "An effort must be a number from -1 to 1.")
        : Math.Clamp(effort, -1, 1);

    private void Tick()
    {
        _skin.StartTick();
        _arm.Tick();
        _arm.Pickup(_pickup);
        Intent load = _arm.Load();
        double stiffness = _arm.Stiffness();
        foreach (Muscle muscle in _muscles)
        {
            muscle.Tick(Intent, Stray, load, stiffness, _skin);
        }

        foreach (Electrode electrode in _electrodes)
        {
            electrode.Tick();
        }
    }
}
