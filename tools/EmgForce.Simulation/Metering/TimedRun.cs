using System.Text.Json;
using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Control.Storage;
using EmgForce.Models;

namespace EmgForce.Simulation.Metering;

/// <summary>One method's own instructions per second, without those of its callees.</summary>
internal sealed record MethodCost(string Method, double Instructions);

internal sealed record TimedRunOptions
{
    /// <summary>Counted from when the limb is armed.</summary>
    public double Seconds { get; init; } = 4;

    /// <summary>Whether a host takes samples and the IMU, as a recording does, while the model runs.</summary>
    public bool Recording { get; init; }

    /// <summary>By default the estimate for the board's processor.</summary>
    public ProcessorCosts? Costs { get; init; }

    /// <summary>Of the converter's oscillator: 0.01 runs 1 % fast.</summary>
    public double ClockError { get; init; }

    public bool Profile { get; init; }

    /// <summary>As <c>simulate --fault</c> takes them, timed from the start of the count.</summary>
    public IReadOnlyList<string> Faults { get; init; } = [];
}

/// <summary>How the firmware fares on a simulated board that charges for time, while the wearer moves every DoF.</summary>
internal sealed record TimedRun
{
    // Instrumenting and compiling take longer than a run, so the contexts are kept.
    private static readonly Lazy<MeteredContext> Plain = new(() => new MeteredContext());
    private static readonly Lazy<MeteredContext> Profiled = new(() => new MeteredContext(profile: true));

    /// <summary>Per second, in the steps that did work or read a frame, with the allowance for the adapters.</summary>
    public double Instructions { get; init; }

    /// <summary>Per second, in the steps that only polled.</summary>
    public double IdleInstructions { get; init; }

    /// <summary>Working steps per second.</summary>
    public double Steps { get; init; }

    /// <summary>Bus and pin calls per second in those steps.</summary>
    public double BusCalls { get; init; }

    /// <summary>The share of the time that those steps took, from 0 to 1.</summary>
    public double Load { get; init; }

    public long WorstSliceUs { get; init; }

    /// <summary>The most instructions in one step.</summary>
    public long WorstStep { get; init; }

    /// <summary>What <c>device info</c> would say at the end.</summary>
    public int ReportedLoadPercent { get; init; }

    public int ReportedWorstSliceUs { get; init; }

    /// <summary>The truth: frames that the chip replaced before they were read.</summary>
    public long UnreadFrames { get; init; }

    /// <summary>The firmware's count, which includes frames that it read but had no time to filter.</summary>
    public int LostFrames { get; init; }

    /// <summary>Whether a read has met the next conversion, which mixes two frames.</summary>
    public bool TornRead { get; init; }

    public int DroppedTelemetry { get; init; }

    public int Decisions { get; init; }

    /// <summary>The share of the time in which the wearer drove the limb. Below 1, the counts understate a healthy run.</summary>
    public double ArmedShare { get; init; }

    /// <summary>By <c>lib/</c>.</summary>
    public long Allocations { get; init; }

    /// <summary>Caused by the runtime's own allocations.</summary>
    public long Collections { get; init; }

    public double WorstPauseUs { get; init; }

    /// <summary>What the firmware keeps on a 32-bit nanoCLR's managed heap.</summary>
    public int HeapBytes { get; init; }

    /// <summary>A bound on the same during a deploy of a like model, or a recalibration.</summary>
    public int PeakHeapBytes { get; init; }

    /// <summary>If asked for: the methods of the working steps, dearest first.</summary>
    public IReadOnlyList<MethodCost> Profile { get; init; } = [];

    /// <summary>If asked for: the instructions of the longest step.</summary>
    public IReadOnlyList<MethodCost> WorstSliceProfile { get; init; } = [];

    /// <summary>On an accelerated board the counts are those of what remains in C#.</summary>
    /// <exception cref="BadDataException">The model is damaged, or needs what the board lacks.</exception>
    public static TimedRun Measure(BoardSetup board, byte[] model, TimedRunOptions? options = null)
    {
        options ??= new TimedRunOptions();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Seconds);
        options = options with { Costs = options.Costs ?? ProcessorCosts.Of(board) };

        // Checked here too, so that the exception is of the type that the caller knows.
        Model read = ModelFile.Read(model);
        var needs = ModelNeeds.Of(read, Board.SimulatedBoard.DofsInOrder(read, board));
        if (ModelFit.Misfit(needs, model.Length, board) is { } misfit)
        {
            throw new BadDataException(misfit);
        }

        MeteredContext context = (options.Profile ? Profiled : Plain).Value;
        lock (context)
        {
            object? result = context.Invoke(MeasureInside, BoardFile.Write(board), model, JsonSerializer.Serialize(options));
            return JsonSerializer.Deserialize<TimedRun>((string)result!)!;
        }
    }

    // The metered context's copies of our types are other types, so values cross as bytes and text.
    private static string MeasureInside(byte[] board, byte[] model, string options) => JsonSerializer.Serialize(
        new Trial(BoardFile.Read(board), model, JsonSerializer.Deserialize<TimedRunOptions>(options)!).Run());
}
