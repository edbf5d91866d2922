namespace EmgForce.Training.Health;

/// <summary>Finds what repeats itself, as muscle does not: tones, pulses and sweeps, and mains that comes or goes.</summary>
internal static class Interference
{
    private const double LeastTimesRest = 2;
    private const int FewestWindows = 3;

    // Hum that is there throughout is the hum check's to name. It swells for a moment when an electrode is pressed.
    private const double MainsTimesUsual = 100;
    private const int FewestMainsWindows = 5, MainsOrders = 9;

    /// <summary>A contraction can bury a line for this many windows.</summary>
    private const int LongestPause = 2;

    private const double SameHz = 1.5;
    private const double PhoneHz = 216.7;

    private enum Shape
    {
        Tone,
        Mains,
        Pulses,
        Sweep,
    }

    public static IEnumerable<Finding> Find(Spectrogram[] channels)
    {
        Spectrogram first = channels[0];
        SpectralLine[][][] lines = [.. channels.AsParallel().AsOrdered().Select(channel => channel.Lines())];
        bool IsForeign(SpectralLine line) => line.TimesUsual > MainsTimesUsual || !IsMains(line.Hz, first.RateHz);

        // In each window, the lines of the channel that has the strongest, strongest first.
        SpectralLine[][] foreign = [.. Enumerable.Range(0, first.FloorLevels.Length).Select(window => lines
            .Select(channel => channel[window].Where(IsForeign).OrderByDescending(line => line.TimesRest).ToArray())
            .MaxBy(found => found.FirstOrDefault().TimesRest)!)];
        List<List<Stretch>> sources = [];
        foreach (Stretch stretch in Runs(foreign).Select(run => Describe(run, foreign, first)).OfType<Stretch>())
        {
            if (sources.Find(source => source[0].IsLike(stretch)) is { } known)
            {
                known.Add(stretch);
            }
            else
            {
                sources.Add([stretch]);
            }
        }

        return sources.Select(Report);
    }

    private static bool IsMains(double hz, double rateHz) =>
        Enumerable.Range(1, MainsOrders).Any(order => ((int[])[50, 60]).Any(mainsHz =>
            Math.Abs(hz - Math.Abs(Math.IEEERemainder(order * mainsHz, rateHz))) < 0.3 + (0.25 * Math.Min(order, 3))));

    private static IEnumerable<List<int>> Runs(SpectralLine[][] foreign)
    {
        List<List<int>> runs = [];
        foreach (int window in Enumerable.Range(0, foreign.Length).Where(at => foreign[at] is [{ TimesRest: > LeastTimesRest }, ..]))
        {
            if (runs.Count == 0 || window - runs[^1][^1] > LongestPause + 1)
            {
                runs.Add([]);
            }

            runs[^1].Add(window);
        }

        // A splice breaks the phase of the mains, which passes for another frequency in that one window.
        return runs.Where(run => run.Zip(run.Skip(FewestWindows - 1)).Any(pair => pair.Second - pair.First < FewestWindows));
    }

    private static Stretch? Describe(List<int> run, SpectralLine[][] foreign, Spectrogram grid)
    {
        double[] strongestHz = [.. run.Select(window => foreign[window][0].Hz)];
        double commonHz = strongestHz.MaxBy(hz => strongestHz.Count(other => Math.Abs(other - hz) < SameHz));
        SpectralLine[][] alike = [.. run.Select(window => foreign[window]).Where(found => Math.Abs(found[0].Hz - commonHz) < SameHz)];
        double lineHz = alike.Select(found => found[0].Hz).UpperMedian();
        double? pulsesHz = Fundamental(lineHz, alike.MaxBy(found => found.Length)!, grid);

        // The strongest harmonic of a train of pulses may change from window to window.
        bool steady = 2 * alike.Length > run.Count || (pulsesHz is not null && alike.Length > 1);
        Shape shape = !steady ? Shape.Sweep
            : IsMains(pulsesHz ?? lineHz, grid.RateHz) ? Shape.Mains
            : pulsesHz is null ? Shape.Tone : Shape.Pulses;
        return shape == Shape.Mains && run.Count < FewestMainsWindows ? null : new Stretch(
            shape, steady ? pulsesHz ?? lineHz : strongestHz.Min(), strongestHz.Max(), run[0] * grid.StepS, (run[^1] + 1) * grid.StepS,
            Math.Sqrt(run.Select(window => foreign[window][0].TimesRest).UpperMedian()));
    }

    /// <summary>The lowest rate of which the line is a harmonic, and most of whose other harmonics are there too.</summary>
    private static double? Fundamental(double lineHz, SpectralLine[] lines, Spectrogram grid)
    {
        bool HasHarmonics(double baseHz)
        {
            double[] expected = [.. Enumerable.Range(1, 100).Select(order => order * baseHz)
                .Where(hz => hz > Spectrogram.LowestHz + 1 && hz < Math.Min(4.01 * lineHz, grid.HighestHz - 1))];
            int found = expected.Count(hz => lines.Any(line => Math.Abs(line.Hz - hz) < grid.BinHz));
            return found >= 2 && found >= 0.7 * expected.Length;
        }

        // Lines closer than six bins leave no floor between them to stand above.
        return Enumerable.Range(1, (int)(lineHz / (6 * grid.BinHz))).Reverse()
            .Select(order => (double?)(lineHz / order)).FirstOrDefault(hz => HasHarmonics(hz!.Value));
    }

    private static Finding Report(List<Stretch> source)
    {
        (Shape shape, double hz) = (source[0].Shape, source.Min(stretch => stretch.Hz));
        string what = shape switch
        {
            Shape.Sweep => $"a tone that wanders between {hz:0} and {source.Max(stretch => stretch.TopHz):0} Hz, as from a motor",
            Shape.Mains => $"mains hum at {hz:0} Hz that is not there throughout",
            _ when Math.Abs(hz - PhoneHz) < 1 => $"pulses at {hz:0} Hz, as from a mobile phone",
            Shape.Pulses => $"pulses at {hz:0.#} Hz",
            _ when hz is > 47 and < 53 or > 57 and < 63 => $"a tone at {hz:0.#} Hz, as from mains that is off its frequency",
            _ => $"a tone at {hz:0.#} Hz",
        };
        (double fromS, double toS) = (source[0].FromS, source[^1].ToS);
        return new Finding(FindingKind.Interference, null, $"There is interference from {fromS:0} to {toS:0} s"
            + $"{(source.Count > 1 ? ", on and off" : "")}: {what}, at {source.Max(stretch => stretch.TimesRest):0.#} times the resting "
            + "EMG. Move its source away, check the reference electrode, and record again.")
        {
            FrequencyHz = shape == Shape.Sweep ? null : Math.Round(hz, 1),
            FromS = Math.Round(fromS, 1),
            ToS = Math.Round(toS, 1),
        };
    }

    private sealed record Stretch(Shape Shape, double Hz, double TopHz, double FromS, double ToS, double TimesRest)
    {
        public bool IsLike(Stretch other) => Shape == other.Shape && (Shape == Shape.Sweep || Math.Abs(Hz - other.Hz) < SameHz);
    }
}
