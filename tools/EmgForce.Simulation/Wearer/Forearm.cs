namespace EmgForce.Simulation.Wearer;

/// <summary>A muscle's place in the forearm's cross-section, and how strongly each DoF and a sideways bend call on it.</summary>
internal readonly record struct MuscleSite(double AngleDegrees, double DepthMm, Intent Pull, double Deviation = 0);

/// <summary>A round cross-section below the elbow. The figures are plausible, not measured.</summary>
internal static class Forearm
{
    private const double RadiusMm = 40;
    private const double MuscleRadiusMm = 6;
    private const double SkinAndFatMm = 4;

    // Wrist extensors also steady a grip, and finger muscles cross the wrist, so no muscle serves one DoF alone.
    private static readonly MuscleSite[] Typical =
    [
        new(0, 10, new(0.9, -0.2, 0.1), 0.7), // flexor carpi radialis
        new(40, 13, new(0.25, 0, 0.8)), // flexor digitorum superficialis
        new(80, 10, new(0.85, 0.1, 0.2), -0.9), // flexor carpi ulnaris
        new(115, 16, new(0.1, 0, 0.9)), // flexor digitorum profundus
        new(165, 10, new(-0.8, -0.15, 0.2), -0.9), // extensor carpi ulnaris
        new(205, 11, new(-0.35, 0, -0.8)), // extensor digitorum
        new(235, 17, new(0, 0.95, -0.05)), // supinator
        new(260, 10, new(-0.85, 0.1, 0.25), 0.9), // extensor carpi radialis
        new(295, 11, new(0.1, 0.4, 0.1)), // brachioradialis
        new(330, 13, new(0.15, -0.9, 0)), // pronator teres
    ];

    public static MuscleSite[] Muscles(Random anatomy) =>
    [
        .. Typical.Select(site => new MuscleSite(
            site.AngleDegrees + anatomy.Between(-10, 10),
            site.DepthMm * anatomy.Between(0.9, 1.15),
            site.Pull.Plus(new Intent(anatomy.Gaussian(), anatomy.Gaussian(), anatomy.Gaussian()).Times(0.04)),
            site.Deviation)),
    ];

    /// <summary>Puts a motor unit somewhere in a muscle, and gives its distance from each electrode.</summary>
    public static double[] PlaceUnit(MuscleSite site, int channels, Random anatomy)
    {
        double bearing = anatomy.Between(0, Math.Tau), awayMm = MuscleRadiusMm * Math.Sqrt(anatomy.NextDouble());
        double centreMm = RadiusMm - site.DepthMm;
        double radiusMm = Math.Min(centreMm + awayMm * Math.Cos(bearing), RadiusMm - SkinAndFatMm);
        double angle = double.DegreesToRadians(site.AngleDegrees) + awayMm * Math.Sin(bearing) / centreMm;
        return
        [
            .. Enumerable.Range(0, channels)
                .Select(channel => angle - Math.Tau * channel / channels)
                .Select(apart => double.Hypot(RadiusMm - radiusMm * Math.Cos(apart), radiusMm * Math.Sin(apart))),
        ];
    }
}
