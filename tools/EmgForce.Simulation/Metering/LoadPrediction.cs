using EmgForce.Binary;
using EmgForce.Control;

namespace EmgForce.Simulation.Metering;

/// <summary>Whether an ESP32 will keep up with a model while it also records, by a short <see cref="TimedRun"/>.</summary>
/// <param name="Instructions">IL instructions per second. A processor that falls behind sheds work, and then needs more.</param>
/// <param name="Load">The share of the time that is not idle, from 0 to 1.</param>
/// <param name="LostFrames">In the <see cref="Seconds"/> of the run, beyond those that the collector's pauses cost any model.</param>
/// <param name="HeapBytes">The most of the managed heap that is in use, which is during a deploy or a recalibration.</param>
/// <param name="HeapLimitBytes">The whole heap.</param>
internal sealed record LoadPrediction(double Instructions, double Load, long LostFrames, int HeapBytes, int HeapLimitBytes)
{
    /// <summary>The share of the time, and of the heap, that must stay free.</summary>
    public const double Reserve = 0.15;

    /// <summary>Long enough for the collector to run.</summary>
    public const int Seconds = 3;

    /// <summary>Null if the board can run it at all, or else a clause about the model that says why not.</summary>
    public string? Overload =>
        LostFrames > 0 ? $"{NeedsTime} and would lose frames ({LostFrames} in {Seconds} simulated seconds)"
        : HeapBytes > HeapLimitBytes ? NeedsMemory
        : null;

    /// <summary>The same, and also if it leaves less than the reserve.</summary>
    public string? Misfit => Overload ?? (
        Load > 1 - Reserve ? $"{NeedsTime}, and {100 * Reserve:0} % should stay free"
        : HeapBytes > (1 - Reserve) * HeapLimitBytes ? $"{NeedsMemory}, and {100 * Reserve:0} % should stay free"
        : null);

    private string NeedsTime => $"it needs {Math.Min(100, Math.Ceiling(100 * Load))} % of the processor's time";

    private string NeedsMemory => $"it needs {(HeapBytes + 1023) / 1024} of the board's {HeapLimitBytes / 1024} kB of memory";

    /// <param name="speed">By default the estimate for the board's processor.</param>
    /// <exception cref="BadDataException">The model is damaged, or needs what the board lacks.</exception>
    public static LoadPrediction Of(BoardSetup board, byte[] model, ProcessorSpeed? speed = null)
    {
        ProcessorCosts costs = speed is null ? ProcessorCosts.Of(board) : ProcessorCosts.Of(speed);
        var run = TimedRun.Measure(board, model, new TimedRunOptions { Seconds = Seconds, Recording = true, Costs = costs });
        long periodsPerPause = board.Profile == RuntimeProfile.Stock ? (long)(run.WorstPauseUs * board.FrontEnd.RateHz / 1e6) : 0;
        long lost = Math.Max(run.LostFrames, run.UnreadFrames) - (run.Collections * periodsPerPause);
        return new LoadPrediction(
            run.Instructions, run.Load, Math.Max(0, lost), NanoHeap.RuntimeBytes + run.PeakHeapBytes,
            NanoHeap.RuntimeBytes + costs.FreeHeapBytes);
    }
}
