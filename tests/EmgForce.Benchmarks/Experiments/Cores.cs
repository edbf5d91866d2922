using System.Collections.Concurrent;

namespace EmgForce.Benchmarks.Experiments;

internal static class Cores
{
    /// <summary>Keeps the order, and hands out one item at a time, since the jobs are long and unequal.</summary>
    public static TResult[] Map<T, TResult>(IEnumerable<T> items, Func<T, TResult> job) =>
        [.. Partitioner.Create(items, EnumerablePartitionerOptions.NoBuffering).AsParallel().AsOrdered().Select(job)];
}
