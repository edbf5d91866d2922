using EmgForce.Bench.Page.Displays;
using EmgForce.Client;
using EmgForce.Control.Safety;

namespace EmgForce.Bench.Page.Actions;

/// <summary>Stops the limb, and lifts holds. A stop stays pending until a board confirms it, and goes to the next that connects.</summary>
internal sealed class LimbHolds
{
    private const string OtherWays = "Use the limb's own stop switch, or switch it off.";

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
    public string? StopWarning => Volatile.Read(ref _pending) switch
    {
        null => null,
        _ when _connection.Link is null => $"No board is connected, so Stop has reached no limb. {OtherWays}",
        var press when _connection.Live is not null && _time.GetElapsedTime(press.At) < ConfirmWithin => null,
        _ => $"The board has not confirmed the stop. {OtherWays}",
    };

    /// <summary>Waits for no action and takes no lock before the board has been told.</summary>
    public void Stop()
    {
        // The warning counts from the first press, so that pressing again does not hide it.
        Interlocked.Exchange(ref _pending, new Press(Volatile.Read(ref _pending)?.At ?? _time.GetTimestamp()));
        _jobs.Cancel();
        SendPending();
    }

    /// <summary>A person's act. The board refuses it if a stop or a latch has come since the page last looked.</summary>
    /// <param name="name">A latch's, "stop" for the operator's stop, or "all".</param>
    public void Acknowledge(string name) => _jobs.Start("acknowledge", () =>
    {
        BoardLink link = _connection.Require();
        BoardStatus seen = link.Info.Status;
        int named = name switch
        {
            "all" => Supervisor.Everything,
            _ when link.HasOldFirmware => throw new NotReadyException("This board's firmware can only lift every hold at once."),
            "stop" => Supervisor.StopBit,
            _ => Wording.Faults(~0).Where(fault => Latch.NameOf(fault) == name).Sum(fault => 1 << (int)fault),
        };
        return named == 0 ? throw new InputException("There is no such hold. Name one of the board's latches, 'stop' or 'all'.")
            : cancel => link.WithTelemetry(() => Lift(link, seen, named, cancel));
    });

    /// <summary>Lifts the page's own stop. The board keeps it if anyone else has stopped the limb.</summary>
    public void Resume(BoardLink link, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        if (!link.HasOldFirmware && !IsStopPending)
        {
            link.Client.Resume();
            _connection.Simulation?.Play(true);
        }
    }

    private void Lift(BoardLink link, BoardStatus seen, int named, CancellationToken cancel)
    {
        if (!link.HasOldFirmware)
        {
            link.Client.Acknowledge(seen, named);
            if ((named & Supervisor.StopBit) != 0)
            {
                Resume(link, cancel);
            }

            return;
        }

        // A stop cancels before it is sent, so one that the arming overtook is seen here, and repeated.
        cancel.ThrowIfCancellationRequested();
        link.Client.Arm();
        if (cancel.IsCancellationRequested)
        {
            Stop();
        }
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
