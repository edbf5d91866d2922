namespace EmgForce.Simulation.Wearer;

/// <summary>One motor unit's discharge as every electrode samples it: first and second Gaussian derivatives.</summary>
internal sealed class ActionPotential
{
    /// <summary>The wave is centred in this span, so half of it is the delay from discharge to skin.</summary>
    private const double SpanS = 0.040;

    /// <summary>Discharges are timed at least this finely, however low the sample rate.</summary>
    private const double TimingHz = 2000;

    private const double HalfPickupMm = 11;

    private readonly float[][] _framesByPhase;

    /// <param name="velocity">Of conduction, as a share of a fresh fibre's. A slower wave takes longer to pass an electrode.</param>
    public ActionPotential(double volts, double[] distancesMm, double velocity, int rateHz, Random anatomy)
    {
        double ownWidthS = anatomy.Between(0.0005, 0.0019);
        double triphasic = anatomy.Between(-0.7, 0.7);
        double biphasic = anatomy.Next(2) * 2 - 1;
        int channels = distancesMm.Length, frames = Frames(rateHz), phases = (int)Math.Ceiling(TimingHz / rateHz);
        _framesByPhase = [.. Enumerable.Range(0, phases).Select(_ => new float[frames * channels])];
        for (int channel = 0; channel < channels; channel++)
        {
            // Tissue weakens a distant source and takes away its high frequencies.
            double skinVolts = volts / (1 + Math.Pow(distancesMm[channel] / HalfPickupMm, 2.5));
            double skinWidthS = double.Hypot(ownWidthS, 0.00004 * distancesMm[channel]) / velocity;

            // A converter's sinc³ filter is close to a Gaussian half a sample wide, which only widens and lowers these.
            double widthS = double.Hypot(skinWidthS, 0.5 / rateHz), kept = skinWidthS / widthS;
            for (int phase = 0; phase < phases; phase++)
            {
                for (int frame = 0; frame < frames; frame++)
                {
                    double x = ((frame - (double)phase / phases) / rateHz - SpanS / 2) / widthS;
                    double shape = kept * kept * (biphasic * x + triphasic * kept * (1 - x * x)) * Math.Exp(-x * x / 2);

                    // Far tails would be subnormal floats, which are slow to add.
                    _framesByPhase[phase][frame * channels + channel] =
                        Math.Abs(x) < 6 ? (float)(skinVolts * shape) : 0;
                }
            }
        }
    }

    public static int Frames(int rateHz) => (int)Math.Ceiling(SpanS * rateHz) + 1;

    /// <summary>Interleaved volts, for a discharge this fraction of a sample after the first frame.</summary>
    public ReadOnlySpan<float> Delayed(double fraction) => _framesByPhase[(int)(fraction * _framesByPhase.Length)];
}
