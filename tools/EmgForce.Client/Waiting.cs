namespace EmgForce.Client;

/// <summary>Blocking waits by a <see cref="TimeProvider"/>'s clock.</summary>
internal static class Waiting
{
    public static long NowMs(this TimeProvider time) => (long)time.GetElapsedTime(0).TotalMilliseconds;

    /// <summary>
    /// Whether the task ended in time. The wait is bounded in real time as well, since timers need the thread pool, and a
    /// busy pool must not delay the repeat of a Stop.
    /// </summary>
    public static bool Wait(this TimeProvider time, Task task, int ms) =>
        Task.WaitAny([task, Task.Delay(TimeSpan.FromMilliseconds(ms), time)], ms) == 0;
}
