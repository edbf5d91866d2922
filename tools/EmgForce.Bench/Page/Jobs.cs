using EmgForce.Recordings;

namespace EmgForce.Bench.Page;

/// <param name="Fraction">Null where it cannot be told.</param>
internal sealed record JobProgress(double? Fraction, string Text);

/// <summary>Runs one long action at a time, on a thread of its own.</summary>
internal sealed class Jobs
{
    private readonly Lock _lock = new();
    private CancellationTokenSource? _cancel;
    private volatile string? _busy;

    public string? Busy => _busy;

    public JobProgress? Progress { get; private set; }

    public string? Error { get; private set; }

    /// <summary>Completes when the newest action has ended, however it went.</summary>
    public Task Finished { get; private set; } = Task.CompletedTask;

    public void Report(string text, double? fraction = null) =>
        Progress = new JobProgress(fraction is { } share ? Math.Round(share, 2) : null, text);

    /// <summary>For work that tells the fraction done, and can be cancelled only there.</summary>
    public Action<double> Reporter(string text, CancellationToken cancel) => fraction =>
    {
        cancel.ThrowIfCancellationRequested();
        Report(text, fraction);
    };

    /// <summary>Makes a quick change that no long action may see half done.</summary>
    public void WhileIdle(Action change)
    {
        lock (_lock)
        {
            if (_busy is not null)
            {
                throw new NotReadyException("Something else is under way. Wait for it, or stop it.");
            }

            change();
        }
    }

    /// <param name="prepare">Refuses, or gives the work.</param>
    public void Start(string name, Func<Action<CancellationToken>> prepare) => WhileIdle(() =>
    {
        // In this order, a stop that comes after the preparation has looked at the board cancels the work.
        var source = new CancellationTokenSource();
        Interlocked.Exchange(ref _cancel, source);
        Action<CancellationToken> work = prepare();
        (Error, _busy) = (null, name);
        Finished = Task.Factory.StartNew(
            () => Run(work, source.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    });

    public void Cancel() => Volatile.Read(ref _cancel)?.Cancel();

    private void Run(Action<CancellationToken> work, CancellationToken cancel)
    {
        try
        {
            work(cancel);
        }
        catch (OperationCanceledException)
        {
            // The user asked for it.
        }
        catch (Exception problem)
        {
            // Even a defect must leave the server up, since it carries the stop button.
            Error = problem is InputException or NotReadyException or IOException or UnauthorizedAccessException ? problem.Message
                : $"emgforce has a defect ({problem.GetType().Name}: {problem.Message}). Finished work is saved; try again.";
        }
        finally
        {
            Progress = null;
            _busy = null;
        }
    }
}
