using EmgForce.Devices.Imu;

namespace EmgForce.Training.Signals;

/// <summary>A recording's IMU signals as a board's driver would deliver them.</summary>
internal sealed class MotionSignals
{
    private const double TypicalEarthGauss = 0.5;

    // A time that falls on a sample must find it, however it was rounded.
    private const double SampleTolerance = 1e-6;

    private readonly Axis?[] _axes;

    private MotionSignals(Axis?[] axes) => _axes = axes;

    /// <summary>6, or 9 with a magnetometer.</summary>
    public int Count => _axes.Length;

    /// <summary>The first sensor that has a whole accelerometer; null if there is none.</summary>
    public static MotionSignals? From(Recording recording, Action<string> note)
    {
        void Note(string text) => note($"{recording.Name}: {text}");

        MotionLabel[] labels = [.. recording.WithRole(SignalRole.Imu).Select(MotionLabel.Of)];
        List<Triple> accelerometers = Triples(labels, MotionQuantity.Acceleration);
        if (accelerometers.Count == 0)
        {
            if (labels.Length > 0)
            {
                Note("its IMU signals are not used, since they include no live accelerometer with three axes. "
                    + "Label those Acc X, Acc Y and Acc Z.");
            }

            return null;
        }

        Triple acceleration = accelerometers[0];
        if (accelerometers.Count > 1)
        {
            Note($"it has {accelerometers.Count} accelerometers, and only {acceleration} are used. Choose another with --imu.");
        }

        Triple? Companion(MotionQuantity quantity)
        {
            List<Triple> found = Triples(labels, quantity);
            return found.Find(triple => triple.Sensor == acceleration.Sensor)
                ?? (accelerometers.Count == 1 && found.Count == 1 ? found[0] : null);
        }

        Triple? rate = Companion(MotionQuantity.Rate), field = Companion(MotionQuantity.Field);
        if (rate is null)
        {
            Note($"{acceleration} have no live gyroscope with three axes beside them, so the angular rate reads 0.");
        }

        return new MotionSignals(
        [
            .. Axes(acceleration, ImuReading.UnitsPerG, ImuReading.AccelerationRange, Note),
            .. rate is null ? new Axis?[3] : Axes(rate, ImuReading.UnitsPerDegreePerS, ImuReading.RateRange, Note),
            .. field is null ? [] : Axes(field, ImuReading.UnitsPerGauss, ImuReading.FieldRange, Note),
        ]);
    }

    /// <summary>Fills the first <see cref="Count"/> places with the newest samples at or before that time.</summary>
    public void Read(double timeS, int[] reading)
    {
        for (int index = 0; index < _axes.Length; index++)
        {
            reading[index] = _axes[index]?.At(timeS) ?? 0;
        }
    }

    private static List<Triple> Triples(MotionLabel[] labels, MotionQuantity quantity)
    {
        MotionLabel[] ours = [.. labels.Where(label => label.Quantity == quantity)];
        IEnumerable<Triple> lettered = ours.Where(label => label.Axis >= 0).GroupBy(label => label.Sensor).Select(sensor =>
            new Triple(quantity, sensor.Key, [.. sensor.DistinctBy(label => label.Axis).OrderBy(label => label.Axis)]));

        // Axes that are only numbered come in the file's order, and so do their sensors.
        IEnumerable<Triple> numbered = ours.Where(label => label.Axis < 0).Chunk(3)
            .Select((three, index) => new Triple(quantity, $"#{index}", three));
        return [.. lettered.Concat(numbered).Where(triple => triple.IsLive)];
    }

    private static Axis?[] Axes(Triple triple, int unitsPerStandard, int range, Action<string> note)
    {
        double?[] stated = [.. triple.Signals.Select(signal => MotionLabel.StandardUnitsPer(triple.Quantity, signal.Unit))];
        double? guessed = stated.Contains(null) ? GuessScale(triple, note) : null;
        return [.. triple.Signals.Select((signal, axis) =>
            new Axis(signal, (guessed ?? stated[axis]!.Value) * unitsPerStandard, range))];
    }

    private static double GuessScale(Triple triple, Action<string> note)
    {
        if (triple.Quantity == MotionQuantity.Rate)
        {
            note($"{triple} have no known unit, and are taken as deg/s.");
            return 1;
        }

        (double size, string meaning) = triple.Quantity == MotionQuantity.Acceleration
            ? (1, "1 g")
            : (TypicalEarthGauss, $"the Earth's {TypicalEarthGauss} gauss");
        double median = triple.MedianNorm();
        note($"{triple} have no known unit, so their median size of {median:G4} is taken as {meaning}.");
        return size / median;
    }

    private sealed record Axis(Signal Signal, double Scale, int Range)
    {
        public int At(double timeS)
        {
            int sample = (int)Math.Clamp(timeS * Signal.RateHz + SampleTolerance, 0, Signal.Samples.Length - 1);
            return (int)Math.Clamp(Math.Round(Signal.Samples[sample] * Scale), -Range, Range);
        }
    }

    private sealed class Triple(MotionQuantity quantity, string sensor, MotionLabel[] labels)
    {
        public MotionQuantity Quantity => quantity;

        public string Sensor => sensor;

        public Signal[] Signals { get; } = [.. labels.Select(label => label.Signal)];

        /// <summary>Some recorders keep the columns of a sensor that is not fitted, and fill them with zeros.</summary>
        public bool IsLive => Signals.Length == 3 && Norms().Any();

        public double MedianNorm() => Norms().UpperMedian();

        public override string ToString() => string.Join(", ", Signals.Select(signal => $"'{signal.Label}'"));

        private IEnumerable<double> Norms() => Signals[0].Samples.Zip(Signals[1].Samples, Signals[2].Samples)
            .Select(sample => double.Hypot(double.Hypot(sample.First, sample.Second), sample.Third))
            .Where(norm => norm > 0);
    }
}
