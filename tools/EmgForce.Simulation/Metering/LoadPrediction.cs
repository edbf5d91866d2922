using EmgForce.Binary;
using EmgForce.Control;

namespace EmgForce.Simulation.Metering;

/// <summary>Whether an ESP32 will keep up with a model while it also records, by a short <see cref="TimedRun"/>.</summary>
/// <param name="Instructions">IL instructions per second that the work needs, even where the processor cannot give them.</param>
/// <param name="Load">The share of the time that is not idle, from 0 to 1.</param>
/// <param name="LostFrames">In the <see cref="Seconds"/> of the run.</param>
/// <param name="HeapBytes">What the firmware keeps on the managed heap.</param>
internal sealed record LoadPrediction(double Instructions, double Load, long LostFrames, int HeapBytes)
{
    public const int MostInstructions = 400_000;
    public const int MostHeapBytes = 48 * 1024;

    /// <summary>An accelerated board has PSRAM, of 2 MB at least, and a deploy holds two models and a file.</summary>
    public const int MostAcceleratedHeapBytes = 640 * 1024;

    /// <summary>Long enough for the collector to run.</summary>
    public const int Seconds = 3;

    public int HeapLimitBytes { get; init; } = MostHeapBytes;

    /// <summary>Null if it fits, or else a clause about the model that names the limit.</summary>
    public string? Misfit =>
        Instructions > MostInstructions
            ? FormattableString.Invariant(
                $"it needs {Instructions:N0} instructions a second, and the board has {MostInstructions:N0}")
        : HeapBytes > HeapLimitBytes
            ? $"it needs {(HeapBytes + 1023) / 1024} kB of memory, and the board has {HeapLimitBytes / 1024}"
        : LostFrames > 0 ? $"it would lose frames ({LostFrames} in {Seconds} simulated seconds)"
        : null;

    /// <exception cref="BadDataException">The model is damaged, or needs what the board lacks.</exception>
    public static LoadPrediction Of(BoardSetup board, byte[] model)
    {
        var options = new TimedRunOptions { Seconds = Seconds, Recording = true };
        var run = TimedRun.Measure(board, model, options);

        // A processor that falls behind sheds work, so only an ideal one shows how much there is.
        TimedRun demand = run.LostFrames > 0 && run.ArmedShare < 1
            ? TimedRun.Measure(board, model, options with { Seconds = 1, Costs = ProcessorCosts.Timeless })
            : run;
        return new LoadPrediction(demand.Instructions, run.Load, Math.Max(run.LostFrames, run.UnreadFrames), run.HeapBytes)
        {
            HeapLimitBytes = board.Profile == RuntimeProfile.Stock ? MostHeapBytes : MostAcceleratedHeapBytes,
        };
    }
}
