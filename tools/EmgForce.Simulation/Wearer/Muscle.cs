namespace EmgForce.Simulation.Wearer;

/// <summary>Turns intent into activation, and recruits a pool of motor units from the smallest up.</summary>
internal sealed class Muscle
{
    private const int Units = 50;
    private const double FirstThreshold = 0.01;
    private const double LastThreshold = 0.8;
    private const double SmallestVolts = 25e-6;
    private const double LargestVolts = 1300e-6;
    private const double RestingTone = 0.018;
    private const double RiseS = 0.025;
    private const double FallS = 0.045;
    private const double WanderMemoryS = 1.5;

    // At full fatigue: the extra drive that the same force needs, the extra co-contraction, and how far the shares of the
    // muscles that work together even out.
    private const double TiredDrive = 0.3, TiredCoContraction = 0.5, TiredSharing = 0.3;

    /// <summary>The share of their conduction velocity that fully tired fibres have lost.</summary>
    private const double TiredSlowing = 0.25;

    private readonly MotorUnit[] _units = new MotorUnit[Units];
    private readonly Intent _pull;
    private readonly double _deviation;
    private readonly WearerSettings _settings;
    private readonly Wander _wander;
    private readonly double _tickS;
    private readonly double _riseShare;
    private readonly double _fallShare;
    private double _activation = RestingTone;

    public Muscle(MuscleSite site, WearerSettings settings, int rateHz, double tickS, Random anatomy, Random noise)
    {
        _pull = site.Pull;
        _deviation = site.Deviation;
        _settings = settings;
        _wander = new Wander(noise, WanderMemoryS, tickS);
        _tickS = tickS;
        _riseShare = 1 - Math.Exp(-tickS / RiseS);
        _fallShare = 1 - Math.Exp(-tickS / FallS);
        double velocity = 1 - TiredSlowing * settings.Fatigue;
        for (int unit = 0; unit < Units; unit++)
        {
            // Many small units and a few large ones.
            double rank = Math.Pow(unit / (Units - 1.0), 0.75);
            double threshold = FirstThreshold * Math.Pow(LastThreshold / FirstThreshold, rank);
            double volts = SmallestVolts * Math.Pow(LargestVolts / SmallestVolts, rank) * anatomy.Between(0.7, 1.3);
            double[] distancesMm = Forearm.PlaceUnit(site, settings.Channels, anatomy);
            _units[unit] = new MotorUnit(threshold, new ActionPotential(volts, distancesMm, velocity, rateHz, anatomy), noise);
        }
    }

    public void Tick(Intent intent, StrayEffort stray, Intent load, double stiffness, Skin skin)
    {
        double wanted = Wanted(intent) + Math.Max(0, _deviation * stray.Deviation) + Math.Max(0, stray.Clench);

        // A weight has to be balanced exactly, so this part does not wander.
        double postural = Math.Max(0, _pull.Dot(intent.Plus(load))) - Math.Max(0, _pull.Dot(intent)) + stiffness;
        double drive = Math.Clamp((RestingTone + wanted) * (1 + _settings.EffortWander * _wander.Next()) + postural, 0, 1);
        _activation += (drive - _activation) * (drive > _activation ? _riseShare : _fallShare);
        for (int unit = 0; unit < Units && _units[unit].Threshold < _activation; unit++)
        {
            _units[unit].Tick(_activation, _tickS, skin);
        }
    }

    private double Wanted(Intent intent)
    {
        double effort = Math.Sqrt(intent.Dot(intent)), own = Math.Max(0, _pull.Dot(intent)), fatigue = _settings.Fatigue;
        if (fatigue > 0 && own > 0)
        {
            own = effort * Math.Pow(own / effort, 1 - TiredSharing * fatigue) * (1 + TiredDrive * fatigue);
        }

        return own + _settings.CoContraction * (1 + TiredCoContraction * fatigue) * effort;
    }
}
