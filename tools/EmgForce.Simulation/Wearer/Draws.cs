namespace EmgForce.Simulation.Wearer;

internal static class Draws
{
    public static double Between(this Random random, double least, double most) =>
        least + (most - least) * random.NextDouble();

    /// <summary>A standard normal value, by the polar method.</summary>
    public static double Gaussian(this Random random)
    {
        while (true)
        {
            double x = random.Between(-1, 1), y = random.Between(-1, 1), square = x * x + y * y;
            if (square is > 0 and < 1)
            {
                return x * Math.Sqrt(-2 * Math.Log(square) / square);
            }
        }
    }
}
