using EmgForce.Simulation.Wearer;

namespace EmgForce.Simulation.Board;

/// <summary>
/// What reaches well-seated electrodes from outside the muscles, at about the size of EMG. Each fault's size is in microvolts, on
/// an average channel and before the converter's filter.
/// </summary>
internal sealed class Surroundings
{
    /// <summary>A GSM phone sends in one of the eight slots of each frame, and the amplifier's inputs rectify the bursts.</summary>
    private const double PhoneHz = 26_000 / 120.0, PhoneDuty = 1 / 8.0;
    private const int PhoneHarmonics = 12;

    /// <summary>The limit that a small island grid or a generator keeps to.</summary>
    private const double DriftedShare = 0.98;

    /// <summary>A motor that speeds up and slows down again.</summary>
    private const double SweepFromHz = 30, SweepToHz = 110, SweepS = 12;

    /// <summary>A swinging lead rubs its own insulation at each turn, and the charge leaks away through the skin.</summary>
    private const double RubsPerS = 9, LeakS = 0.012;

    /// <summary>Of the noise of a wet contact, this share of the amplitude lies below the corner, and the rest is white.</summary>
    private const double SweatSlowShare = 0.6, SweatCornerHz = 40;

    private readonly FaultSchedule _faults;
    private readonly int _mainsHz;
    private readonly Random _random;
    private readonly double[] _imbalance;
    private readonly double[] _sweat;
    private readonly double[] _charge;
    private double _timeS;
    private double _sweepCycles;

    public Surroundings(FaultSchedule faults, int mainsHz, int seed)
    {
        (_faults, _mainsHz, _random) = (faults, mainsHz, new Random(seed));

        // A field reaches both inputs of a pair alike. What is left is the difference of their contacts, which has either sign.
        _imbalance = new double[WearerSettings.MaxChannels];
        for (int channel = 0; channel < _imbalance.Length; channel++)
        {
            _imbalance[channel] = Math.CopySign(Math.Exp(0.35 * _random.Gaussian()), _random.Gaussian());
        }

        _sweat = new double[_imbalance.Length];
        _charge = new double[_imbalance.Length];
    }

    public void AddTo(Span<double> volts, int rateHz)
    {
        _timeS += 1.0 / rateHz;
        double field = Mains(FaultKind.OtherMains, _mainsHz == 50 ? 60 : 50, rateHz)
            + Mains(FaultKind.DriftedMains, DriftedShare * _mainsHz, rateHz) + Phone(rateHz) + Sweep(rateHz);
        for (int channel = 0; channel < volts.Length; channel++)
        {
            volts[channel] += (_imbalance[channel] * field) + Sweat(channel, rateHz) + Cable(channel, rateHz);
        }
    }

    /// <summary>The gain of the converter's sinc³ filter. What it passes above half the rate folds down by itself.</summary>
    private static double Passed(double hz, int rateHz) => Math.Pow(double.SinPi(hz / rateHz) / (Math.PI * hz / rateHz), 3);

    private double Volts(FaultKind kind) => 1e-6 * _faults[kind];

    private double Tone(double hz, int rateHz) => Passed(hz, rateHz) * Math.Cos(Math.Tau * hz * _timeS);

    // Rectifier loads flatten the wave's tops, which gives odd harmonics.
    private double Mains(FaultKind kind, double hz, int rateHz) =>
        _faults.Has(kind) ? Volts(kind) * (Tone(hz, rateHz) - (0.05 * Tone(3 * hz, rateHz)) + (0.03 * Tone(5 * hz, rateHz))) : 0;

    private double Phone(int rateHz)
    {
        double sum = 0;
        for (int order = 1; order <= PhoneHarmonics && _faults.Has(FaultKind.Phone); order++)
        {
            sum += 2 * double.SinPi(order * PhoneDuty) / (Math.PI * order) * Tone(order * PhoneHz, rateHz);
        }

        return Volts(FaultKind.Phone) * sum;
    }

    private double Sweep(int rateHz)
    {
        if (!_faults.Has(FaultKind.Sweep))
        {
            return 0;
        }

        double hz = double.Lerp(SweepToHz, SweepFromHz, Math.Abs((2 * (_timeS % SweepS) / SweepS) - 1));
        _sweepCycles = (_sweepCycles + (hz / rateHz)) % 1;
        return Volts(FaultKind.Sweep) * Passed(hz, rateHz) * Math.Sin(Math.Tau * _sweepCycles);
    }

    private double Sweat(int channel, int rateHz)
    {
        if (!_faults.Has(FaultKind.Sweat))
        {
            return 0;
        }

        double kept = Math.Exp(-Math.Tau * SweatCornerHz / rateHz);
        _sweat[channel] = (kept * _sweat[channel]) + (Math.Sqrt(1 - (kept * kept)) * _random.Gaussian());
        double white = Math.Sqrt((1 - (SweatSlowShare * SweatSlowShare)) * rateHz / 1000) * _random.Gaussian();
        return Volts(FaultKind.Sweat) * ((SweatSlowShare * _sweat[channel]) + white);
    }

    private double Cable(int channel, int rateHz)
    {
        if (!_faults.Has(FaultKind.ShakenCable))
        {
            return 0;
        }

        // The leads run in one bundle, so all are rubbed at once, each by its own amount.
        bool rubbed = _timeS * RubsPerS % 1 < RubsPerS / rateHz;
        _charge[channel] *= Math.Exp(-1 / (LeakS * rateHz));
        _charge[channel] += rubbed ? _random.Gaussian() : 0;
        return Volts(FaultKind.ShakenCable) * _charge[channel];
    }
}
