namespace EmgForce.Tests.Support;

/// <summary>Counts what some work allocates, without what the runtime adds to the thread's count now and then.</summary>
internal static class Allocation
{
    private const int MostTries = 4;

    /// <summary>The least of a few tries. Each starts afresh, so even a single allocation by the work shows in all of them.</summary>
    /// <param name="prepare">Sets up, warms up, and gives the work.</param>
    public static long BytesOf(Func<Action> prepare)
    {
        long least = long.MaxValue;
        for (int tries = 0; tries < MostTries && least > 0; tries++)
        {
            Action work = prepare();

            // A background collection would count the unused rest of this thread's allocation buffer. This one hands it back.
            GC.Collect(0);
            long before = GC.GetAllocatedBytesForCurrentThread();
            work();
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return least;
    }
}
