using System.Collections.Concurrent;
using System.Diagnostics;

namespace EmgForce.Simulation.Board;

/// <summary>Runs a board on a thread of its own, paced to real time, with its link on a port that it then owns.</summary>
internal sealed class BoardServer : IDisposable
{
    private const int SliceUs = 2000;

    /// <summary>Real time that a busy computer may owe the board; the rest is written off rather than rushed.</summary>
    private const double MaxDebtS = 0.25;

    private readonly SimulatedBoard _board;
    private readonly IHostPort _port;
    private readonly ConcurrentQueue<Action> _jobs = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly byte[] _incoming = new byte[4096];
    private readonly byte[] _outgoing = new byte[4096];
    private int _outgoingCount;

    /// <param name="board">From now on, touch it only through <see cref="Invoke"/>.</param>
    /// <param name="port">Closed when the server ends.</param>
    /// <param name="speed">Virtual seconds per real second, while the client keeps up.</param>
    /// <param name="seconds">The virtual time after which it ends by itself.</param>
    public BoardServer(SimulatedBoard board, IHostPort port, double speed = 1, double seconds = double.PositiveInfinity)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(speed);
        (_board, _port) = (board, port);
        Completion = Task.Factory.StartNew(
            () => Serve(speed, seconds), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>What a client passes as <c>--port</c>.</summary>
    public string Port => _port.Name;

    public Task Completion { get; }

    /// <summary>Reads or changes the board between two slices of its time, and waits for that.</summary>
    public T Invoke<T>(Func<SimulatedBoard, T> job)
    {
        var task = new Task<T>(() => job(_board));
        _jobs.Enqueue(task.RunSynchronously);
        if (Task.WaitAny(task, Completion) == 1)
        {
            RunJobs();
        }

        return task.GetAwaiter().GetResult();
    }

    public void Invoke(Action<SimulatedBoard> job) => Invoke(board =>
    {
        job(board);
        return true;
    });

    /// <summary>Stops the board and closes the port. Throws whatever crashed the board, if anything did.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        Completion.GetAwaiter().GetResult();
    }

    private void Serve(double speed, double seconds)
    {
        using IHostPort port = _port;
        var watch = Stopwatch.StartNew();
        double dueS = 0, endUs = _board.NowUs + seconds * 1e6;
        while (!_stop.IsCancellationRequested && _board.NowUs < endUs)
        {
            RunJobs();
            Exchange();

            // The port frames its messages with the firmware's code, which is not the board's work.
            _board.Processor?.SkipExecuted();
            double nowS = watch.Elapsed.TotalSeconds;
            if (nowS < dueS)
            {
                Thread.Sleep(1);
                continue;
            }

            long beforeUs = _board.NowUs;
            _board.RunUntil(beforeUs + SliceUs);
            dueS = Math.Max(dueS, nowS - MaxDebtS) + (_board.NowUs - beforeUs) / 1e6 / Math.Min(speed, _board.Link.Pace.MostSpeed);
        }
    }

    private void RunJobs()
    {
        while (_jobs.TryDequeue(out Action? job))
        {
            job();
        }
    }

    private void Exchange()
    {
        // Bytes beyond what the wire can soon carry wait in the port, as they would in a serial adapter.
        if (_board.Link.Unsent < _incoming.Length)
        {
            _board.Link.Send(_incoming.AsSpan(0, _port.Read(_incoming)));
        }

        _outgoingCount += _board.Link.Receive(_outgoing.AsSpan(_outgoingCount));
        if (_outgoingCount > 0)
        {
            int taken = _port.Write(_outgoing.AsSpan(0, _outgoingCount));
            _outgoingCount -= taken;
            Array.Copy(_outgoing, taken, _outgoing, 0, _outgoingCount);
        }
    }
}
