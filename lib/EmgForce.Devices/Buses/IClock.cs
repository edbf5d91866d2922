namespace EmgForce.Devices.Buses;

/// <summary>Monotonic time. Nothing in <c>lib/</c> sleeps: a job that must wait notes a deadline and returns.</summary>
public interface IClock
{
    long NowUs();
}
