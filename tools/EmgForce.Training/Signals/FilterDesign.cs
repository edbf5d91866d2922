namespace EmgForce.Training.Signals;

/// <summary>Designs the sections that a board runs, by the bilinear transform.</summary>
internal static class FilterDesign
{
    /// <summary>Wide enough for the chip's clock error, and to stop ringing within the settling time.</summary>
    public const double NotchWidthHz = 4;

    public static FilterSection HighPass(double cutoffHz, double rateHz) => Butterworth(SectionKind.HighPass, cutoffHz, rateHz);

    public static FilterSection LowPass(double cutoffHz, double rateHz) => Butterworth(SectionKind.LowPass, cutoffHz, rateHz);

    public static FilterSection Notch(double centreHz, double rateHz, double widthHz = NotchWidthHz)
    {
        double gain = 1 / (1 + Math.Tan(Math.PI * widthHz / rateHz));
        return Quantise(SectionKind.Notch, -2 * gain * Math.Cos(2 * Math.PI * centreHz / rateHz), (2 * gain) - 1);
    }

    private static FilterSection Butterworth(SectionKind kind, double cutoffHz, double rateHz)
    {
        double k = Math.Tan(Math.PI * cutoffHz / rateHz);
        double scale = 1 / (1 + (Math.Sqrt(2) * k) + (k * k));
        return Quantise(kind, 2 * ((k * k) - 1) * scale, (1 - (Math.Sqrt(2) * k) + (k * k)) * scale);
    }

    // An even A2 makes a notch's gain, (1 + A2) / 2, exact.
    private static FilterSection Quantise(SectionKind kind, double a1, double a2) =>
        new(kind, (int)Math.Round(a1 * FilterSection.One), 2 * (int)Math.Round(a2 * FilterSection.One / 2));
}
