namespace EmgForce.Bench.Page.Actions;

/// <summary>The Stop button. A stop stays pending until a board has confirmed it, and is sent again to the next that connects.</summary>
internal sealed class LimbHolds
{
    private static readonly TimeSpan ConfirmWithin = TimeSpan.FromSeconds(1);

    private readonly Jobs _jobs;
    private readonly BoardConnection _connection;
    private readonly TimeProvider _time;
    private Press? _pending;

    public LimbHolds(Jobs jobs, BoardConnection connection, TimeProvider time)
    {
        (_jobs, _connection, _time) = (jobs, connection, time);
        connection.Opened += SendPending;
    }

    public bool IsStopPending => Volatile.Read(ref _pending) is not null;

    /// <summary>What the user must be told at once, if the board has not confirmed a stop.</summary>
    public string? StopWarning =>
        Volatile.Read(ref _pending) is { } press && (_connection.Live is null || _time.GetElapsedTime(press.At) >= ConfirmWithin)
            ? $"{(_connection.Link is null ? "No board is connected, so Stop has reached no limb" : "The board has not confirmed the stop")}. "
                + "Use the limb's own stop switch, or switch it off."
            : null;

    /// <summary>Waits for no action and takes no lock before the board has been told.</summary>
    public void Stop()
    {
        // The warning counts from the first press, so that pressing again does not hide it.
        Interlocked.Exchange(ref _pending, new Press(Volatile.Read(ref _pending)?.At ?? _time.GetTimestamp()));
        _jobs.Cancel();
        SendPending();
    }

    private void SendPending()
    {
        if (Volatile.Read(ref _pending) is { } press && _connection.Link?.TryStop() == true)
        {
            Interlocked.CompareExchange(ref _pending, null, press);
        }
    }

    private sealed record Press(long At);
}
