using EmgForce.Bench.Page.Displays;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Safety;

namespace EmgForce.Bench.Page;

/// <summary>A connected board. Its telemetry feeds the displays, whether an action or the idle watch reads it.</summary>
internal sealed class BoardLink : IDisposable
{
    private const int MostSilentPolls = 5;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    private readonly Scope _scope;
    private readonly Lock _reading = new(), _asking = new();
    private volatile bool _inUse, _closed;
    private BoardSetup? _setup;

    private BoardLink(BoardClient client, Scope scope, TimeProvider time)
    {
        (Client, _scope, Info) = (client, scope, client.Info());
        (Contacts, Pauses) = (new Contacts(time), new Pauses(time));
        client.Heard += Show;
        new Thread(Watch) { IsBackground = true }.Start();
    }

    public BoardClient Client { get; }

    public BoardInfo Info { get; private set; }

    public bool IsOnTrial => Info.TrialModel is not null;

    /// <summary>Release 1.0 has no trials, and can only lift every hold at once.</summary>
    public bool HasOldFirmware => Info.Status.StopCount is null;

    public Pauses Pauses { get; }

    public Contacts Contacts { get; }

    public DrawnHand Hand { get; } = new();

    /// <summary>Why the link is lost, if it is.</summary>
    public string? Failure { get; private set; }

    /// <summary>Read during the first work on the board, since it must be stopped for that.</summary>
    public BoardSetup Setup => _setup ?? throw new NotReadyException("The board has not described itself. Connect again.");

    /// <summary>Takes over a client, and stops the limb.</summary>
    public static BoardLink Open(BoardClient client, Scope scope, TimeProvider time)
    {
        try
        {
            client.StopForWork();
            return new BoardLink(client, scope, time);
        }
        catch
        {
            client.Dispose();
            throw;
        }
    }

    /// <summary>The operator's stop. It is tried on a lost link too, which may only have been silent for a while.</summary>
    public bool TryStop()
    {
        try
        {
            Client.Stop();
        }
        catch (InputException problem)
        {
            Failure = problem.Message;
            return false;
        }

        Guarded(Refresh);
        return true;
    }

    /// <summary>Hands the telemetry to some work, and afterwards goes back to watching.</summary>
    public void WithTelemetry(Action work)
    {
        _inUse = true;
        lock (_reading)
        {
            try
            {
                work();
            }
            finally
            {
                _inUse = false;
                Guarded(() =>
                {
                    Refresh();
                    Client.Subscribe(samples: true, statusEvery: 2);
                });
            }
        }
    }

    /// <summary>The stop is the page's own, and lasts after the work unless that resumes.</summary>
    public void WhileStopped(Action work) => WithTelemetry(() =>
    {
        Client.StopForWork();
        _setup ??= Client.ReadBoard();
        Refresh();
        work();
    });

    public bool Runs(uint? modelId) => modelId is not null && Info is var info && (info.TrialModel ?? info.ActiveModel)?.Id == modelId;

    public void EndTrial()
    {
        if (IsOnTrial)
        {
            Client.StopForWork();
            Client.EndTrial();
            Refresh();
        }
    }

    public void Refresh()
    {
        lock (_asking)
        {
            Info = Client.Info();
        }
    }

    public void Dispose()
    {
        Guarded(EndTrial);
        _closed = true;
        Client.Dispose();
    }

    private static object Headline(BoardStatus status) => (
        status.State, status.Faults, status.LatchedFaults, status.Stopped, status.StopCount, status.StopOwner, status.OnTrial,
        Pauses.IsPause(status.Hold) ? HoldReason.None : status.Hold, status.BatteryLow, status.LimbHealth, status.Cuff);

    private void Watch()
    {
        for (int silent = 0; !_closed && Failure is null;)
        {
            if (_inUse)
            {
                Thread.Sleep(10);
                continue;
            }

            lock (_reading)
            {
                Guarded(() =>
                {
                    silent = Client.Next(Poll) is null ? silent + 1 : 0;
                    if (silent % MostSilentPolls == MostSilentPolls - 1)
                    {
                        Refresh();
                    }
                });
            }
        }
    }

    private void Guarded(Action talk)
    {
        try
        {
            if (Failure is null)
            {
                talk();
            }
        }
        catch (InputException problem)
        {
            Failure = problem.Message;
        }
    }

    private void Show(Telemetry telemetry)
    {
        if (telemetry is SampleBlock block)
        {
            _scope.Add(block, Info.FrontEnd.PicovoltsPerCount / 1e6);
            Contacts.Add(block);
        }
        else if (telemetry is BoardStatus status)
        {
            // A status may have waited in the queue, so it only prompts the question.
            if (!Headline(status).Equals(Headline(Info.Status)))
            {
                Refresh();
            }

            Contacts.Add(status.Conditions);
            Pauses.Add(status.Hold);
            Hand.Follow(status, Info, _setup?.Limb.Dofs ?? []);
        }
    }
}
