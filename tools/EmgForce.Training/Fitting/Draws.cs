namespace EmgForce.Training.Fitting;

internal static class Draws
{
    public static double Uniform(this Random random, double low, double high) => low + ((high - low) * random.NextDouble());

    public static double LogUniform(this Random random, double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    public static double LogNormal(this Random random, double deviation) =>
        Math.Exp(MathNet.Numerics.Distributions.Normal.Sample(random, 0, deviation));

    public static bool Chance(this Random random, double share) => random.NextDouble() < share;

    /// <summary>A gain for each channel. Their product is 1, since a gain that all share would only be another effort.</summary>
    public static double[] Gains(this Random random, int channels, double deviation)
    {
        double[] gains = [.. Enumerable.Range(0, channels).Select(_ => random.LogNormal(deviation))];
        double common = Math.Exp(gains.Average(Math.Log));
        return Array.ConvertAll(gains, gain => gain / common);
    }
}
