using EmgForce.Control;
using EmgForce.Dsp;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Safety.Soak;

/// <summary>Starts the firmware's clock and counters just short of a wrap.</summary>
internal sealed class Wraps
{
    private readonly SimulatedBoard _board;
    private readonly long _clockEdgeUs;
    private readonly int _edge;
    private readonly List<Counter> _counters = [];

    /// <param name="board">It is rebooted.</param>
    /// <param name="clockEdgeUs">A time that the firmware's clock is to pass.</param>
    /// <param name="edge">The value that the counters are to pass: <see cref="int.MinValue"/> or 0.</param>
    /// <param name="afterS">When that happens to those that run steadily. The counts of trouble wrap with the next.</param>
    public Wraps(SimulatedBoard board, long clockEdgeUs, int edge, double afterS)
    {
        (_board, _clockEdgeUs, _edge) = (board, clockEdgeUs, edge);
        board.Uptime.LeadUs = clockEdgeUs - board.NowUs - (long)(afterS * 1e6);
        board.Reboot();

        SignalPlan signal = board.Device.Running.Signal;
        int samples = (int)(afterS * signal.RateHz), hops = samples / signal.HopSamples;
        Wind(board.Accelerator is null ? "Parts.Source.Ring.FirstSample" : "Parts.Source._nextSample", samples);
        Wind("Parts.Status.Decisions", hops);
        Wind("Scheduler.Service._queue.Sequence", 2 * hops);
        Wind("Parts.Status.LostFrames", 1);
        Wind("Parts.Status.MisframedFrames", 1);
        Wind("Parts.Status.FrontEndRestarts", 1);
        Wind("Scheduler.Service._reader.Damaged", 1);
    }

    /// <summary>Whatever is still short of its wrap.</summary>
    public IEnumerable<string> Ahead => _counters.Where(counter => counter.Value - _edge < 0).Select(counter => counter.ToString())
        .Concat(_board.Uptime.NowUs() < _clockEdgeUs ? ["the clock"] : []);

    /// <summary>The accelerator's counts begin again with each start of the chips, so both sides' copies are moved on together.</summary>
    public void WindTheAccelerator(double afterS)
    {
        if (_board.Accelerator is null)
        {
            return;
        }

        int[] facts = (int[])Counter.Follow(Counter.Follow(_board.Accelerator, "_hops"), "_facts");
        Move(HopFact.Frames, (int)(afterS * _board.Setup.FrontEnd.RateHz), "_frameCount");
        Move(HopFact.MissedFrames, 1, "_missed");
        Move(HopFact.MisframedFrames, 1, "_misframed", "_misframedAtHop");
        Move(HopFact.OverrunHops, 1, "_overruns");

        void Move(HopFact fact, int shortBy, params string[] copies)
        {
            int by = _edge - shortBy - facts[(int)fact];
            facts[(int)fact] += by;
            Array.ForEach(copies, copy => new Counter(_board.Device, "Parts.Source." + copy).Value += by);
        }
    }

    private void Wind(string path, int shortBy) => _counters.Add(new Counter(_board.Device, path) { Value = _edge - shortBy });
}
