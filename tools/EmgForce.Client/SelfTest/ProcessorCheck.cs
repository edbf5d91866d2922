using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Control.Sampling;

namespace EmgForce.Client.SelfTest;

/// <summary>Sets what the board measured of its processor beside our estimates.</summary>
internal static class ProcessorCheck
{
    public const string Step = "processor";

    /// <summary>Below this, the loop at 250 SPS leaves no time for even one channel.</summary>
    private const int FewestInstructions = 330_000;

    public static StepResult Of(BoardSetup board, ProcessorSpeed? measured)
    {
        if (measured is null)
        {
            return StepResult.Skip(Step, "this board does not measure itself");
        }

        ProcessorSpeed estimate = Processor.EstimateFor(board);
        string actual = FormattableString.Invariant(
            $"{measured.InstructionsPerSecond:N0} IL/s (estimate {estimate.InstructionsPerSecond:N0}), ")
            + $"bus call {measured.BusCallUs} µs ({estimate.BusCallUs}), "
            + $"collection {measured.CollectionUs} µs ({estimate.CollectionUs}), "
            + $"{measured.FreeHeapBytes / 1024} kB free ({estimate.FreeHeapBytes / 1024})";

        // A stock board reads no frame during a collection.
        int longestUs = FrameRules.MostDebt / FrameRules.BridgeCost * 1_000_000 / board.FrontEnd.RateHz;
        StepResult result = board.Profile == RuntimeProfile.Stock && measured.CollectionUs > longestUs
            ? StepResult.Of(
                Step, false, $"a collection within {longestUs} µs", actual,
                "Each collection loses too many frames. Use a module without PSRAM, or a lower front_end.rate_hz.")
            : StepResult.Of(
                Step, measured.InstructionsPerSecond >= FewestInstructions,
                FormattableString.Invariant($"at least {FewestInstructions:N0} IL/s"), actual,
                "The interpreter is too slow for any model. Install a runtime that runs at 240 MHz, with 'emgforce flash'.");
        return result with { Measured = measured, Estimated = estimate };
    }
}
