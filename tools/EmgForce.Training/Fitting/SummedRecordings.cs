namespace EmgForce.Training.Fitting;

/// <summary>One file's hops.</summary>
/// <param name="Table">All of them.</param>
/// <param name="Motion">The IMU, if there is one.</param>
/// <param name="Efforts">Per hop and DoF; null for a hop that is of no use for learning.</param>
internal sealed record HopFile(HopTable Table, MotionAt? Motion, float[]?[] Efforts)
{
    /// <summary>The inputs of the hops that are of use. Each array is overwritten by the next.</summary>
    public IEnumerable<(int[] Inputs, float[] Efforts, HopSums Sums)> Rows(InputPlan plan) =>
        Table.Inputs(plan, Motion).Zip(Efforts, Table.Hops).Where(row => row.Second is not null)
            .Select(row => (row.First, row.Second!, row.Third));
}

/// <summary>A training set, filtered and summed once, with what that shows of the wearer. Any features can be made from it.</summary>
internal sealed record SummedRecordings(SignalPlan Plan, HopFile[] Files, ChannelLimits[] Limits, TargetDescription[] Targets)
{
    private const int FewestHops = 40;

    public static SummedRecordings Prepare(TrainingSet set, SignalPlan plan)
    {
        var tables = new HopTable[set.Files.Count];
        Parallel.For(0, tables.Length, file => tables[file] = HopTable.Compute(plan, set.Files[file].Emg.Counts));
        double[]?[][] values = [.. set.Files.Select((file, index) => TargetValues(set, file, tables[index], plan))];
        for (int file = 0; file < tables.Length; file++)
        {
            PatchBadHops(tables[file], values[file], SignalDesign.SettleHops(plan));
        }

        (HopSums Sums, double[] Values)[] useful = [.. tables.SelectMany((table, file) => table.Hops.Zip(values[file]))
            .Where(hop => hop.Second is not null).Select(hop => (hop.First, hop.Second!))];
        if (useful.Length < FewestHops)
        {
            throw new InputException(
                $"{set.Files[0].Name} is marked as bad nearly throughout, by gaps or lifted electrodes. Check them and record again.");
        }

        int[] quietHops = [.. Enumerable.Range(0, useful.Length).OrderBy(hop => Activity(useful[hop].Sums)).Take(1 + (useful.Length / 10))];
        TargetDescription[] targets = [.. set.Files[0].Targets.Select((target, dof) =>
            EffortScale.Describe(target, [.. useful.Select(hop => hop.Values[dof])], quietHops))];
        float[]? Efforts(double[]? hop) =>
            hop?.Zip(targets, (value, target) => (float)((value - target.Rest) / target.FullScale)).ToArray();
        return new SummedRecordings(
            plan,
            [.. set.Files.Select((file, index) =>
                new HopFile(tables[index], file.Emg.Align(file.Motion), [.. values[index].Select(Efforts)]))],
            HealthyLimits.Learn(plan, [.. useful.Select(hop => hop.Sums)]),
            targets);
    }

    public static long Activity(HopSums sums) => sums.Values.Skip((int)SumKind.Length * sums.Channels).Take(sums.Channels).Sum();

    /// <summary>Repeats the last good hop, so that a gap in a recording does not look like every electrode failing.</summary>
    private static void PatchBadHops(HopTable table, double[]?[] values, int settleHops)
    {
        for (int hop = settleHops; hop < values.Length; hop++)
        {
            if (values[hop] is null)
            {
                table.Hops[hop - 1].Values.CopyTo(table.Hops[hop].Values, 0);
            }
        }
    }

    /// <summary>A hop is of use once the filters have settled, while the targets last, and away from bad stretches.</summary>
    private static double[]?[] TargetValues(TrainingSet set, TrainingFile file, HopTable table, SignalPlan plan)
    {
        double[] ratios = [.. file.Targets.Zip(set.Files[0].Targets, (own, first) => Matching.UnitRatio(own.Unit, first.Unit))];
        double endS = file.Targets.Min(target => target.Seconds);
        return [.. table.Hops.Select((sums, hop) =>
        {
            double timeS = file.Emg.TimeS(sums.LastSample) + (1.0 / plan.RateHz);
            bool useful = hop >= SignalDesign.SettleHops(plan) && timeS <= endS
                && !file.BadStretches.Any(bad => bad.Covers(timeS, TrainingSet.AftermathS));
            return useful ? file.Targets.Select((target, dof) => Scoring.ValueAt(target, timeS) * ratios[dof]).ToArray() : null;
        })];
    }
}
