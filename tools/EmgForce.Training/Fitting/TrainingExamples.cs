namespace EmgForce.Training.Fitting;

/// <summary>A training set as a regressor sees it: the board's inputs beside the efforts, file by file.</summary>
internal sealed record TrainingExamples(SignalPlan Signal, InputPlan Inputs, TargetDescription[] Targets, Example[][] Files)
{
    private const int FewestToSpareOne = 4;

    public static TrainingExamples Prepare(SummedRecordings summed, Feature[] features, bool learnsLosses, int imuInputs = 0)
    {
        int channels = summed.Plan.Channels, inputs = (features.Length * channels) + imuInputs;
        InputPlan Plan(InputScaling scaling, LossPlan losses) =>
            new(SignalDesign.SettleHops(summed.Plan), features, imuInputs, scaling, summed.Limits, losses);

        InputPlan unscaled = Plan(Standardising.Identity(inputs), new LossPlan(0, 0, 0));
        InputScaling scaling =
            Standardising.Fit(summed.Files.SelectMany(file => file.Rows(unscaled), (_, row) => row.Inputs), inputs, imuInputs);
        InputPlan plan = Plan(scaling, Losses(scaling, channels, imuInputs, learnsLosses));
        return new TrainingExamples(summed.Plan, plan, summed.Targets, [.. summed.Files.Select(file => Examples(file, plan))]);
    }

    public static Example[] Examples(HopFile file, InputPlan plan)
    {
        Example? last = null;
        return [.. file.Rows(plan).Select(row =>
            last = new Example(Array.ConvertAll(row.Inputs, input => (short)input), row.Efforts, last) { Sums = row.Sums })];
    }

    private static LossPlan Losses(InputScaling scaling, int channels, int imuInputs, bool learnsLosses)
    {
        int[] live = [.. Enumerable.Range(0, channels).Where(channel => scaling.Gains[channel] != 0)];
        int used = live.Sum(channel => 1 << channel);
        int imu = imuInputs > 0 ? LossPlan.ImuBit : 0, spare = live.Length >= FewestToSpareOne ? used : 0;
        return learnsLosses ? new LossPlan(used | imu, spare | imu, live.Length / FewestToSpareOne) : new LossPlan(used | imu, 0, 0);
    }
}
