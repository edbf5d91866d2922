namespace EmgForce.Research.Methods.Classical.Solvers;

/// <summary>Minimises a function within a box, drawing each particle to its own best place and to the swarm's.</summary>
internal static class ParticleSwarm
{
    private const int MostParticles = 100;
    private const int ParticlesPerDimension = 10;
    private const double Attraction = 1.49;
    private const double Inertia = 0.6;
    private const int MostIterations = 60;

    /// <summary>A run ends after this many iterations that each gain less than <see cref="LeastGain"/> of the cost.</summary>
    private const int Patience = 8;
    private const double LeastGain = 1e-3;

    public static double[] Minimise(Func<double[], double> cost, (double Low, double High)[] box, int seed,
        CancellationToken cancel)
    {
        var random = new Random(seed);
        int count = Math.Min(MostParticles, ParticlesPerDimension * box.Length);
        double[][] places = [.. Enumerable.Range(0, count).Select(_ =>
            Array.ConvertAll(box, side => double.Lerp(side.Low, side.High, random.NextDouble())))];
        double[][] speeds = Array.ConvertAll(places, _ => new double[box.Length]);
        (double[] Place, double Cost)[] bests = [.. places.Select(place => (place.ToArray(), cost(place)))];
        (double[] Place, double Cost) leader = bests.MinBy(best => best.Cost);
        for (int iteration = 0, stalled = 0; iteration < MostIterations && stalled < Patience; iteration++)
        {
            cancel.ThrowIfCancellationRequested();
            double before = leader.Cost;
            for (int particle = 0; particle < count; particle++)
            {
                (double[] place, double[] speed) = (places[particle], speeds[particle]);
                for (int axis = 0; axis < box.Length; axis++)
                {
                    double pull = (random.NextDouble() * (bests[particle].Place[axis] - place[axis]))
                        + (random.NextDouble() * (leader.Place[axis] - place[axis]));
                    double next =
                        Math.Clamp(place[axis] + (Inertia * speed[axis]) + (Attraction * pull), box[axis].Low, box[axis].High);
                    (speed[axis], place[axis]) = (next - place[axis], next);
                }

                double found = cost(place);
                if (found < bests[particle].Cost)
                {
                    bests[particle] = ([.. place], found);
                    leader = found < leader.Cost ? bests[particle] : leader;
                }
            }

            stalled = leader.Cost < before * (1 - LeastGain) ? 0 : stalled + 1;
        }

        return leader.Place;
    }
}
