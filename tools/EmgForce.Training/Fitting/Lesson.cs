using EmgForce.Dsp;
using EmgForce.Training.Signals;

namespace EmgForce.Training.Fitting;

/// <summary>A training set as a regressor sees it: the board's inputs beside the efforts, file by file.</summary>
internal sealed record Lesson(SignalPlan Signal, InputPlan Inputs, TargetDescription[] Targets, Example[][] Files)
{
    private const int FewestToSpareOne = 4;

    public static Lesson Prepare(Material material, Feature[] features, bool learnsLosses, int imuInputs = 0)
    {
        int channels = material.Plan.Channels, inputs = (features.Length * channels) + imuInputs;
        InputPlan Plan(InputScaling scaling, LossPlan losses) =>
            new(SignalDesign.SettleHops(material.Plan), features, imuInputs, scaling, material.Limits, losses);

        InputPlan unscaled = Plan(Standardising.Identity(inputs), new LossPlan(0, 0, 0));
        InputScaling scaling =
            Standardising.Fit(material.Files.SelectMany(file => file.Rows(unscaled), (_, row) => row.Inputs), inputs, imuInputs);
        InputPlan plan = Plan(scaling, Losses(scaling, channels, imuInputs, learnsLosses));
        return new Lesson(material.Plan, plan, material.Targets, [.. material.Files.Select(file => Examples(file, plan))]);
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
