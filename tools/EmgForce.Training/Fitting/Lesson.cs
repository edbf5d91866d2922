using EmgForce.Dsp;
using EmgForce.Training.Evaluation;
using EmgForce.Training.Signals;

namespace EmgForce.Training.Fitting;

/// <summary>A training set as a regressor sees it: the board's inputs beside the efforts, file by file.</summary>
internal sealed record Lesson(InputPlan Inputs, TargetDescription[] Targets, Example[][] Files)
{
    private const int FewestToSpareOne = 4;

    public static Lesson Prepare(TrainingSet set, SignalPlan plan, Feature[] features, bool learnsLosses, int imuInputs = 0)
    {
        int settle = SignalDesign.SettleHops(plan), inputs = (features.Length * plan.Channels) + imuInputs;
        var tables = new HopTable[set.Files.Count];
        Parallel.For(0, tables.Length, file => tables[file] = HopTable.Compute(plan, set.Files[file].Emg.Counts));

        // A hop is of use once the filters have settled, and while the targets last.
        double[][] timesS = [.. set.Files.Select((file, index) => tables[index].Hops.Skip(settle)
            .Select(sums => file.Emg.TimeS(sums.LastSample) + (1.0 / plan.RateHz))
            .TakeWhile(timeS => file.Targets.All(target => timeS <= target.Seconds)).ToArray())];
        IEnumerable<int[]> Inputs(int file, InputPlan how) =>
            tables[file].Inputs(how, set.Files[file].Emg.Align(set.Files[file].Motion)).Skip(settle).Take(timesS[file].Length);

        HopSums[] hops = [.. tables.SelectMany((table, file) => table.Hops.Skip(settle).Take(timesS[file].Length))];
        ChannelLimits[] limits = HealthyLimits.Learn(plan, hops);
        var unscaled = new InputPlan(settle, features, imuInputs, Standardising.Identity(inputs), limits, new LossPlan(0, 0, 0));
        InputScaling scaling = Standardising.Fit(tables.SelectMany((_, file) => Inputs(file, unscaled)), inputs, imuInputs);
        var inputPlan = new InputPlan(settle, features, imuInputs, scaling, limits, Losses(scaling, plan.Channels, imuInputs, learnsLosses));
        int[] quietHops = QuietestTenth(hops);
        double Value(int file, int dof, double timeS) => Scoring.ValueAt(set.Files[file].Targets[dof], timeS)
            * Matching.UnitRatio(set.Files[file].Targets[dof].Unit, set.Files[0].Targets[dof].Unit);
        TargetDescription[] targets = [.. set.Files[0].Targets.Select((target, dof) => EffortScale.Describe(
            target, [.. timesS.SelectMany((times, file) => times.Select(timeS => Value(file, dof, timeS)))], quietHops))];

        Example[] Examples(int file) => [.. Inputs(file, inputPlan).Zip(timesS[file], (row, timeS) => new Example(
            Array.ConvertAll(row, input => (short)input),
            [.. targets.Select((target, dof) => (float)((Value(file, dof, timeS) - target.Rest) / target.FullScale))]))];
        return new Lesson(inputPlan, targets, [.. Enumerable.Range(0, tables.Length).Select(Examples)]);
    }

    private static LossPlan Losses(InputScaling scaling, int channels, int imuInputs, bool learnsLosses)
    {
        int[] live = [.. Enumerable.Range(0, channels).Where(channel => scaling.Gains[channel] != 0)];
        int used = live.Sum(channel => 1 << channel);
        int imu = imuInputs > 0 ? LossPlan.ImuBit : 0, spare = live.Length >= FewestToSpareOne ? used : 0;
        return learnsLosses ? new LossPlan(used | imu, spare | imu, spare == 0 ? 0 : 1) : new LossPlan(used | imu, 0, 0);
    }

    private static int[] QuietestTenth(HopSums[] hops)
    {
        long Activity(HopSums sums) => sums.Values.Skip((int)SumKind.Length * sums.Channels).Take(sums.Channels).Sum();
        return [.. Enumerable.Range(0, hops.Length).OrderBy(hop => Activity(hops[hop])).Take(1 + (hops.Length / 10))];
    }
}
