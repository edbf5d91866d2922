using EmgForce.Dsp;

namespace EmgForce.Research.Methods;

internal sealed record SignalName(string Label, string Unit);

/// <summary>
/// All that turns a recording into a method's inputs. It is fixed by the training files, and saved with a model.
/// </summary>
/// <param name="Channels">The recorded EMG.</param>
/// <param name="Targets">In the order of the estimates.</param>
/// <param name="RateHz">What the EMG is converted to.</param>
/// <param name="NotchesHz">The mains frequency, then any harmonics that stood out.</param>
/// <param name="Muscles">Indices of channels.</param>
/// <param name="SingleDifferential">Whether neighbours within a muscle are subtracted.</param>
/// <param name="ImuAxes">0, 6 or 9.</param>
/// <param name="Angle">The label of a joint angle.</param>
/// <param name="Gain">For all the EMG.</param>
internal sealed record Conditioning(
    SignalName[] Channels, SignalName[] Targets, double RateHz, int[] NotchesHz, int[][] Muscles, bool SingleDifferential,
    int ImuAxes, string? Angle, double Gain)
{
    private const string Owner = "the model";

    /// <summary>A recording at every tick that <see cref="Scoring"/> judges.</summary>
    internal (Take Take, double[] TicksS) Apply(Recording recording, Action<string> note)
    {
        (Signal[] emg, int[][] muscles) =
            Derive(recording.Name, Matching.Emg(recording, [.. Channels.Select(channel => channel.Label)], Owner, note));
        IReadOnlyList<Signal> targets = Matching.Targets(recording, Targets.Select(target => target.Label), Owner);
        double[] ticksS = Scoring.Ticks(targets, recording);
        if (Math.Abs((ConditioningDesign.RateFor(emg[0].RateHz) / RateHz) - 1) > 0.1)
        {
            note($"{recording.Name}: its EMG is at {emg[0].RateHz:G6} Hz and the model's at {RateHz:G6} Hz, so the estimates may be poor.");
        }

        var resampler = new Resampler(emg[0].RateHz, RateHz);
        int length = resampler.OutputCount(emg.Min(signal => signal.Samples.Length));
        double[] timesS = [.. Enumerable.Range(0, length).Select(resampler.NewestInputSeconds)];
        float[][] rows = new float[emg.Length][];
        Parallel.For(0, rows.Length, channel => rows[channel] = Filter(
            resampler.Apply(emg[channel].Samples).AsSpan(0, length),
            Gain * Matching.UnitRatio(emg[channel].Unit, Channels[0].Unit)));
        var signals = new SignalSet(RateHz, rows)
        {
            Muscles = muscles,
            Imu = ImuRows(recording, timesS, note),
            Angle = AngleRow(recording, timesS),
            Source = recording,
        };
        double[] ratios = [.. targets.Zip(Targets, (own, first) => Matching.UnitRatio(own.Unit, first.Unit))];
        var take = new Take(
            signals,
            [.. ticksS.Select(tick => Math.Max(0, Playback.Newest(timesS, tick)))],
            [.. ticksS.Select(tick => targets.Select((target, dof) => Scoring.ValueAt(target, tick) * ratios[dof]).ToArray())]);
        return (take, ticksS);
    }

    /// <summary>The signals that a method sees, and those of each muscle.</summary>
    private (Signal[] Emg, int[][] Muscles) Derive(string file, IReadOnlyList<Signal> recorded)
    {
        if (!SingleDifferential)
        {
            return ([.. recorded], Muscles);
        }

        IReadOnlyList<Signal>[] pairs = [.. Muscles.Select(muscle =>
            Montage.SingleDifferential(new Recording(file, [.. muscle.Select(channel => recorded[channel])])).Signals)];
        return (
            [.. pairs.SelectMany(muscle => muscle)],
            [.. pairs.Select((muscle, index) =>
                Enumerable.Range(pairs[..index].Sum(earlier => earlier.Count), muscle.Count).ToArray())]);
    }

    /// <summary>The board's own band-pass and notches, in floating point.</summary>
    private float[] Filter(ReadOnlySpan<float> samples, double gain)
    {
        // Starting from the first sample spares the filters the step of an electrode's offset.
        double[] values = new double[samples.Length];
        for (int n = 0; n < values.Length; n++)
        {
            values[n] = ((double)samples[n] - samples[0]) * gain;
        }

        foreach (FilterSection section in SignalDesign.FilterForOneMains((int)Math.Round(RateHz), NotchesHz))
        {
            double a1 = (double)section.A1 / FilterSection.One, a2 = (double)section.A2 / FilterSection.One;
            double first = 0, second = 0;
            double outer = (double)section.B0 / FilterSection.One, middle = (double)section.B1 / FilterSection.One;
            foreach (ref double value in values.AsSpan())
            {
                double input = value;
                value = (outer * input) + first;
                (first, second) = ((middle * input) - (a1 * value) + second, (outer * input) - (a2 * value));
            }
        }

        return Array.ConvertAll(values, value => (float)value);
    }

    private float[][] ImuRows(Recording recording, double[] timesS, Action<string> note)
    {
        if (ImuAxes == 0)
        {
            return [];
        }

        if (MotionSignals.From(recording, note) is not { } motion || motion.Count < ImuAxes)
        {
            throw new InputException($"{recording.Name} lacks IMU signals that the training files have. Name them with --imu.");
        }

        float[][] rows = [.. Enumerable.Range(0, ImuAxes).Select(_ => new float[timesS.Length])];
        int[] reading = new int[motion.Count];
        for (int sample = 0; sample < timesS.Length; sample++)
        {
            motion.Read(timesS[sample], reading);
            for (int axis = 0; axis < ImuAxes; axis++)
            {
                rows[axis][sample] = reading[axis];
            }
        }

        return rows;
    }

    private float[]? AngleRow(Recording recording, double[] timesS)
    {
        if (Angle is null)
        {
            return null;
        }

        Signal angle = ConditioningDesign.Angles(recording).FirstOrDefault(signal => signal.Label == Angle)
            ?? throw new InputException(
                $"{recording.Name} lacks the joint angle '{Angle}'. Use a recording with the training files' signals.");
        double radiansPerUnit = angle.Unit.StartsWith("rad", StringComparison.OrdinalIgnoreCase) ? 1 : Math.PI / 180;
        return Array.ConvertAll(timesS, timeS => (float)(Scoring.ValueAt(angle, timeS) * radiansPerUnit));
    }
}
