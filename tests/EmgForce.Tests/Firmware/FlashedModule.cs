using System.Diagnostics;
using EmgForce.Doubles;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Esp32;

/// <summary>The real entry point over the doubles, on a thread of its own and with its link on a pseudo-terminal.</summary>
internal sealed class FlashedModule : IDisposable
{
    private const int SliceUs = 2000;
    private const double Speed = 6;

    private readonly SimulatedBoard _board;
    private readonly PseudoTerminal _port = new();
    private readonly Task _running;
    private readonly byte[] _buffer = new byte[4096];
    private readonly List<byte> _unsent = [];
    private volatile bool _ending;

    /// <param name="board">The parts, and the drive.</param>
    /// <param name="slot">The image's string, or null while the module is still blank.</param>
    public FlashedModule(SimulatedBoard board, Func<string> slot)
    {
        _board = board;
        _running = Task.Factory.StartNew(() => Run(slot), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public string Port => _port.Name;

    public void Dispose()
    {
        _ending = true;
        _running.GetAwaiter().GetResult();
        _port.Dispose();
    }

    private void Run(Func<string> slot)
    {
        while (!_ending)
        {
            if (slot() is { } text)
            {
                RunUntilReset(text);
            }

            Thread.Sleep(10);
        }
    }

    private void RunUntilReset(string slot)
    {
        _board.Reset();
        var watch = Stopwatch.StartNew();
        long nextUs = 0;
        bool ended = false;
        var chip = new Esp32Double(_board, isS3: true, us =>
        {
            _board.Pass(_board.NowUs + us);
            if (_ending && !ended)
            {
                ended = true;
                throw new OperationCanceledException();
            }

            if (!ended && _board.NowUs >= nextUs)
            {
                nextUs = _board.NowUs + SliceUs;
                Exchange();
                while (watch.Elapsed.TotalMicroseconds < SliceUs / Math.Min(Speed, _board.Link.Pace.MostSpeed))
                {
                    Thread.Sleep(1);
                }

                watch.Restart();
            }
        });
        chip.RunMain(slot);
    }

    private void Exchange()
    {
        _board.Link.Send(_buffer.AsSpan(0, _port.Read(_buffer)));
        _unsent.AddRange(_buffer.AsSpan(0, _board.Link.Receive(_buffer)));
        if (_unsent.Count > 0)
        {
            _unsent.RemoveRange(0, _port.Write([.. _unsent]));
        }
    }
}
