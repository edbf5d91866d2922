namespace EmgForce.Recordings.Formats.Matlab.Layouts;

/// <summary>BioPatRec's recSession: samples × channels × motions, each motion being contraction and then rest, repeated.</summary>
internal static class BioPatRecLayout
{
    private const int MostRepetitions = 1000;

    public static bool Fits(MatStruct session) => session["tdata"] is MatNumbers { Length: > 1 } data
        && data.Dimensions is [_, _] or [_, _, _] && data.Dimensions[0] == data.Length && Timing(session) is not null;

    public static void Read(MatStruct session, RecordingBuilder builder, ReadOptions options)
    {
        var data = (MatNumbers)session["tdata"]!;
        int rows = data.Length, channels = data.Dimensions[1], motions = data.Vectors.Length / channels;
        double rateHz = options.RateHz ?? session.Scalar("sF") ?? session.Scalar("Fs")
            ?? throw new InputException($"{builder.Path} is a BioPatRec session without its rate, sF. Give it with --rate.");
        Limits.CheckSignals(builder.Path, Math.Max(channels, motions));
        for (int channel = 0; channel < channels; channel++)
        {
            float[] samples = new float[rows * motions];
            for (int motion = 0; motion < motions; motion++)
            {
                data.Vectors[(motion * channels) + channel].Samples.CopyTo(samples, motion * rows);
            }

            builder.Add($"EMG {channel + 1}", SignalRole.Emg, rateHz, samples);
        }

        string[] listed = MatText.Lines(session["mov"] ?? session["msg"]);
        string[] names = [.. Enumerable.Range(0, motions).Select(motion =>
            listed.ElementAtOrDefault(motion) is { Length: > 0 } name ? name : $"motion {motion + 1}")];
        (double contractionS, double restS, int repetitions) = Timing(session)!.Value;
        int Row(double seconds) => (int)Math.Min(rows, Math.Round(seconds * rateHz));
        (int From, int To)[] efforts = [.. Enumerable.Range(0, repetitions).Select(repetition => repetition * (contractionS + restS))
            .Select(startS => (From: Row(startS), To: Row(startS + contractionS))).Where(effort => effort.To > effort.From)];
        for (int motion = 0; motion < motions; motion++)
        {
            foreach ((int index, (int from, int to)) in efforts.Index())
            {
                builder.Mark(Annotation.OfRepetition(((motion * rows) + from) / rateHz, (to - from) / rateHz, index + 1, names[motion]));
            }
        }

        bool ramp = session["ramp"] is MatStruct;
        List<MotionAxis> axes = MotionAxis.Of(names);
        Limits.CheckSamples(builder.Path, (long)axes.Count * rows * motions);
        float[] levels = Levels(rows, efforts, ramp ? contractionS * rateHz : null);
        axes.ForEach(axis => builder.Add(axis.Label, SignalRole.Target, rateHz, Cue(axis, names, levels)));
        builder.Note($"A BioPatRec session at {rateHz:G8} Hz, its {motions} motions end to end. Cues are rebuilt as {repetitions} × "
            + $"({contractionS:G4} s of {(ramp ? "rising " : "")}effort, {restS:G4} s of rest): {string.Join(", ", axes)}.");
        if (Math.Abs((repetitions * (contractionS + restS)) - (rows / rateHz)) > Math.Max(restS, 0.1))
        {
            builder.Note($"Each motion holds {rows / rateHz:G4} s, which does not fit that timing, so check the cues.");
        }
    }

    /// <summary>The second names are those of the oldest sessions.</summary>
    private static (double ContractionS, double RestS, int Repetitions)? Timing(MatStruct session) =>
        (session.Scalar("cT") ?? session.Scalar("Tc"), session.Scalar("rT") ?? session.Scalar("Tr"), session.Scalar("nR"))
            is ( > 0 and < 1e6 and double contractionS, >= 0 and < 1e6 and double restS, >= 1 and <= MostRepetitions and double repetitions)
            ? (contractionS, restS, (int)repetitions) : null;

    /// <summary>What was asked for through one motion. A ramp session leads from no effort to full in each contraction.</summary>
    private static float[] Levels(int rows, (int From, int To)[] efforts, double? rampRows)
    {
        float[] levels = new float[rows];
        foreach ((int from, int to) in efforts)
        {
            for (int row = from; row < to; row++)
            {
                levels[row] = (float)Math.Min(1, (row - from) / rampRows ?? 1);
            }
        }

        return levels;
    }

    private static float[] Cue(MotionAxis axis, string[] motions, float[] levels)
    {
        float[] cue = new float[levels.Length * motions.Length];
        for (int motion = 0; motion < motions.Length; motion++)
        {
            int sign = axis.SignIn(motions[motion]);
            for (int row = 0; sign != 0 && row < levels.Length; row++)
            {
                cue[(motion * levels.Length) + row] = levels[row] == 0 ? 0 : sign * levels[row];
            }
        }

        return cue;
    }
}
