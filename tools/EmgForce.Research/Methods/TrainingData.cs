namespace EmgForce.Research.Methods;

/// <summary>What a method learns from: one take per file, all with the same channels, rate and targets.</summary>
internal sealed record TrainingData(IReadOnlyList<Take> Takes)
{
    /// <summary>The spacing of a take's positions.</summary>
    public const double HopS = 0.025;

    /// <summary>Replaces the method's own window length.</summary>
    public double? WindowS { get; init; }

    /// <summary>Replaces the window features of a method that has some.</summary>
    public IReadOnlyList<string>? Features { get; init; }

    /// <summary>What a board model is trained with, and where its notes go.</summary>
    public TrainingOptions Options { get; init; } = new();

    public Action<string> Note { get; init; } = _ => { };

    public double RateHz => Takes[0].Signals.RateHz;

    public int Channels => Takes[0].Signals.Emg.Length;

    public int TargetCount => Takes[0].Targets[0].Length;

    /// <summary>Of all the takes in turn, by position and then target.</summary>
    public double[][] Targets => [.. Takes.SelectMany(take => take.Targets)];

    /// <summary>
    /// For a method's own choices: the last file, or the last quarter of a lone file after a gap of half a second.
    /// </summary>
    public (TrainingData Fit, TrainingData Validation) SplitForValidation()
    {
        if (Takes.Count > 1)
        {
            return (this with { Takes = [.. Takes.SkipLast(1)] }, this with { Takes = [Takes[^1]] });
        }

        int cut = Takes[0].Positions.Length * 3 / 4, gap = Math.Min(cut / 2, (int)(0.5 / HopS));
        return (this with { Takes = [Takes[0].Slice(..(cut - gap))] }, this with { Takes = [Takes[0].Slice(cut..)] });
    }
}

/// <param name="Signals">Of a whole file.</param>
/// <param name="Positions">The newest sample behind each decision: every 25 ms from 0.5 s on, less any bad stretches.</param>
/// <param name="Targets">By position and then target, in the targets' units.</param>
internal sealed record Take(SignalSet Signals, int[] Positions, double[][] Targets)
{
    public Take Slice(Range rows) => new(Signals, Positions[rows], Targets[rows]);
}

/// <summary>One file's inputs, all on the EMG's clock.</summary>
/// <param name="RateHz">At most about 2 kHz.</param>
/// <param name="Emg">By channel and then sample: causally band-passed and notched, with one scale that makes the training RMS 1.</param>
internal sealed record SignalSet(double RateHz, float[][] Emg)
{
    /// <summary>The channels of each muscle, in the order in which they lie. By default each channel is a muscle.</summary>
    public int[][] Muscles { get; init; } = [.. Emg.Select((_, channel) => new[] { channel })];

    /// <summary>By axis and then sample, each reading held until the next, in a board's units; no axes without an IMU.</summary>
    public float[][] Imu { get; init; } = [];

    /// <summary>A joint angle in radians, by sample, if the recording has one that is not a target.</summary>
    public float[]? Angle { get; init; }

    /// <summary>What it was made from. Only board models need it, since they do their own filtering.</summary>
    public Recording? Source { get; init; }

    public int Length => Emg[0].Length;

    /// <summary>Fills a window with the samples of a row that end at a position, and zeros before the start.</summary>
    public static void CopyWindow(float[] row, int position, Span<float> window)
    {
        int known = Math.Min(window.Length, position + 1);
        window[..^known].Clear();
        row.AsSpan(position + 1 - known, known).CopyTo(window[^known..]);
    }
}
