using EmgForce.Control.Calibration.Learning;

namespace EmgForce.Training;

/// <summary>Feeds recordings to the board's own <see cref="Adaptation"/>.</summary>
internal static class Adapting
{
    /// <summary>Runs it to its verdict on the first minute of a recording with the model's targets.</summary>
    public static Adaptation Run(TrainedModel model, Recording recording, Action<string> note)
    {
        var adaptation = new Adaptation(model.Model);
        (HopSums Sums, int[]? Efforts, int[]? Imu)[] hops = Hops(model, recording, note);
        if (hops.SelectMany(hop => hop.Efforts ?? []).All(effort => Math.Abs(effort) <= Effort.Full / 10))
        {
            note($"{recording.Name}: its targets stay within a tenth of the model's full scale, which counts as rest. "
                + "A model that learned from a force gauge needs a recording with that gauge.");
        }

        foreach ((HopSums sums, int[]? efforts, int[]? imu) in hops)
        {
            if (efforts is null)
            {
                adaptation.Interrupt();
            }
            else
            {
                adaptation.Observe(sums, efforts, imu);
            }
        }

        while (!adaptation.Step())
        {
        }

        return adaptation;
    }

    /// <summary>The first minute's hops, each with its efforts or, where the recording is marked as bad, with null.</summary>
    internal static (HopSums Sums, int[]? Efforts, int[]? Imu)[] Hops(TrainedModel model, Recording recording, Action<string> note)
    {
        TargetDescription[] known = model.Description.Targets;
        IReadOnlyList<Signal> targets = Matching.Targets(recording, known.Select(target => target.Name), "the model");
        BoardSignal signal = model.Convert(recording, note);
        double endS = Scoring.EndS(targets, recording);
        if (endS > Adaptation.MaxSeconds + 1)
        {
            note($"{recording.Name}: only its first {Adaptation.MaxSeconds} s are used, as on a board.");
        }

        Annotation[] bad = TrainingSet.BadStretches(recording, note);
        int[]? EffortsAt(double timeS) => bad.Any(mark => mark.Covers(timeS)) ? null
            : [.. targets.Zip(known, (target, own) =>
                Level(((Scoring.ValueAt(target, timeS) * Matching.UnitRatio(target.Unit, own.Unit)) - own.Rest) / own.FullScale))];
        MotionAt? motion = model.Model.Inputs.ImuInputs > 0 ? signal.Align(MotionSignals.From(recording, note)) : null;
        int[]? ReadingAt(int sample)
        {
            int[] reading = new int[9];
            motion?.Invoke(sample, reading);
            return motion is null ? null : reading;
        }

        int samples = Math.Min(signal.Length, Adaptation.MaxSeconds * signal.RateHz);
        return [.. HopTable.Compute(model.Model.Signal, [.. signal.Counts.Select(counts => counts[..samples])]).Hops
            .TakeWhile(sums => signal.TimeS(sums.LastSample) < endS)
            .Select(sums => (sums, EffortsAt(signal.TimeS(sums.LastSample)), ReadingAt(sums.LastSample)))];
    }

    /// <summary>Summarises the training data just as a calibration will be, so that the two can be compared.</summary>
    internal static Patterns? PatternsOf(SummedRecordings summed, InputPlan plan)
    {
        long samples = summed.Files.Sum(file => (long)file.Efforts.Length) * summed.Plan.HopSamples;

        // A block is a whole number of hops, so a second may hold a few more than it should.
        var log = new BlockLog(summed.Plan, plan.Features, summed.Targets.Length, 1 + (int)(2 * samples / summed.Plan.RateHz));
        foreach (HopFile file in summed.Files)
        {
            foreach ((HopSums sums, float[]? efforts) in file.Table.Hops.Zip(file.Efforts))
            {
                if (efforts is null)
                {
                    log.Interrupt();
                }
                else
                {
                    log.Observe(sums, Array.ConvertAll(efforts, effort => Level(effort)));
                }
            }
        }

        return log.Summarise(plan);
    }

    private static int Level(double effort) => (int)Math.Round(Math.Clamp(effort * Effort.Full, -Effort.Limit, Effort.Limit));
}
