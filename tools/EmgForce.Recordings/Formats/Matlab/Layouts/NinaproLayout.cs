namespace EmgForce.Recordings.Formats.Matlab.Layouts;

/// <summary>One exercise of a Ninapro database: arrays on one clock, with a movement's number and its repetition for each row.</summary>
internal static class NinaproLayout
{
    private const int MostMovements = 64;

    // The CyberGlove's sensors at the base of the thumb and of each finger, and the one for wrist flexion, by how many it has.
    // It counts from the thumb to the little finger, then the palm and the wrist; the smaller glove lacks the four fingertip joints.
    private static readonly Dictionary<int, int[]> MainGloveSensors = new() { [22] = [2, 5, 8, 12, 16, 21], [18] = [2, 5, 7, 10, 13, 17] };

    public static bool Fits(MatStruct file) => file["emg"] is MatNumbers { Length: > 1 } && Numbering(file) is not null;

    public static void Read(MatStruct file, RecordingBuilder builder, ReadOptions options)
    {
        var emg = (MatNumbers)file["emg"]!;
        double rateHz = options.RateHz ?? Rate(file, emg, builder);
        (string Name, MatNumbers Numbers)[] arrays = [.. file.Fields
            .Where(field => field.Value is MatNumbers { Length: > 1 } numbers && numbers.Length > emg.Length / 2)
            .Select(field => (field.Name, (MatNumbers)field.Value))];
        string? target = ((string[])["force", "glove", "activation"]).FirstOrDefault(name =>
            arrays.Any(array => array.Name == name && array.Numbers.Vectors.Any(Varies)));
        int[]? sensors = target == "glove" ? MainGloveSensors.GetValueOrDefault(((MatNumbers)file[target]!).Vectors.Length) : null;
        foreach ((string name, MatNumbers numbers) in arrays)
        {
            for (int vector = 0; vector < numbers.Vectors.Length; vector++)
            {
                SignalRole role = name.ToLowerInvariant() switch
                {
                    "emg" => SignalRole.Emg,
                    "acc" or "gyro" or "mag" => SignalRole.Imu,
                    _ => name == target && sensors?.Contains(vector + 1) != false ? SignalRole.Target : SignalRole.Other,
                };
                builder.Add(RecordingBuilder.Label(name, vector, numbers.Vectors.Length), role, rateHz, numbers.Vectors[vector].Samples);
            }
        }

        builder.NoteAll(
            $"Taken to start with emg, which has {emg.Length} rows",
            arrays.Where(array => array.Numbers.Length != emg.Length).Select(array => $"{array.Name} ({array.Numbers.Length})"));
        (float[] movements, float[] repetitions) = Numbering(file)!.Value;
        MarkRepetitions(movements, repetitions, rateHz, builder);
        if (target is null)
        {
            AddCues(movements, rateHz, builder);
        }
        else if (options.Target.Count == 0)
        {
            builder.Note(sensors is null ? $"Taken as targets: {target}. Use --target to choose others."
                : $"A model has at most 6 targets, so these are glove {string.Join(", ", sensors)}: the base of each digit, and the wrist. "
                    + "Use --target to choose others.");
        }
    }

    /// <summary>The labels that were corrected to the muscle's timing, or else those of the prompts.</summary>
    private static (float[] Movements, float[] Repetitions)? Numbering(MatStruct file)
    {
        float[]? Column(string name) => file[name] is MatNumbers { Length: > 1, Vectors: [var only] } ? only.Samples : null;
        return (Column("restimulus") ?? Column("stimulus"), Column("rerepetition") ?? Column("repetition")) switch
        {
            ({ } movements, { } repetitions) => (movements, repetitions),
            ({ } movements, null) when Column("restimulus") is not null => (movements, []),
            _ => null,
        };
    }

    private static bool Varies(MatVector vector) => vector.Samples.AsSpan().ContainsAnyExcept(vector.Samples[0]);

    private static double Rate(MatStruct file, MatNumbers emg, RecordingBuilder builder)
    {
        if (((string[])["frequency", "fs"]).FirstOrDefault(name => file.Scalar(name) > 0) is string stated)
        {
            builder.Note(StatedRate.FoundIn($"'{stated}'", file.Scalar(stated)!.Value));
            return file.Scalar(stated)!.Value;
        }

        bool All(Predicate<float> test) => emg.Vectors.All(vector => Array.TrueForAll(vector.Samples, test));
        (int rateHz, string database) = emg.Vectors.Length switch
        {
            10 when All(sample => sample >= 0) => (100, "DB1, whose electrodes give envelopes. A model needs raw EMG, as in DB2 to DB8"),
            8 or 16 when All(sample => sample is >= -128 and <= 127 && float.IsInteger(sample)) => (200, "DB5, from 8-bit armbands"),
            10 or 12 or 14 or 16 when !All(sample => sample >= 0) => (2000, "DB2 to DB4 and DB6 to DB8"),
            _ => throw new InputException(
                $"{builder.Path} has Ninapro's variables, but no rate and not the EMG of a known database. Give the rate with --rate."),
        };
        builder.Note($"The file states no rate; {rateHz} Hz is that of its layout, Ninapro {database}. Use --rate if that is wrong.");
        return rateHz;
    }

    private static void MarkRepetitions(float[] movements, float[] repetitions, double rateHz, RecordingBuilder builder)
    {
        int rows = Math.Min(movements.Length, repetitions.Length);
        for (int from = 0, to = 1; from < rows; from = to++)
        {
            while (to < rows && movements[to].Equals(movements[from]))
            {
                to++;
            }

            // The two columns may switch a row apart.
            if (movements[from] > 0 && repetitions[from + ((to - from) / 2)] is >= 1 and < int.MaxValue and float repetition)
            {
                builder.Mark(Annotation.OfRepetition(from / rateHz, (to - from) / rateHz, (int)repetition, $"movement {movements[from]}"));
            }
        }
    }

    private static void AddCues(float[] movements, double rateHz, RecordingBuilder builder)
    {
        float[] numbers = [.. movements.Where(number => number > 0).Distinct().Take(MostMovements + 1).Order()];
        if (numbers.Length is > 0 and <= MostMovements)
        {
            foreach (float number in numbers)
            {
                builder.Add($"movement {number}", SignalRole.Target, rateHz, Array.ConvertAll(movements, now => now == number ? 1f : 0));
            }

            builder.Note("With no force or glove, each movement becomes a cue of 0 or 1. Use --target to choose up to 6.");
        }
    }
}
