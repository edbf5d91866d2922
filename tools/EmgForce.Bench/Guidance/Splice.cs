using EmgForce.Recordings;

namespace EmgForce.Bench.Guidance;

/// <summary>Joins what the recorder wrote, where all signals share one rate and last whole seconds.</summary>
internal static class Splice
{
    /// <exception cref="InputException">The parts have different signals.</exception>
    public static Recording Join(string name, IReadOnlyList<Recording> parts)
    {
        static IEnumerable<(string, double)> Layout(Recording part) => part.Signals.Select(each => (each.Label, each.RateHz));
        if (parts.FirstOrDefault(part => part.Origin != parts[0].Origin || !Layout(part).SequenceEqual(Layout(parts[0])))
            is { } odd)
        {
            throw new InputException($"{odd.Name} has other signals than {parts[0].Name}. Record them again on one board.");
        }

        List<Annotation> annotations = [];
        double startS = 0;
        foreach (Recording part in parts)
        {
            annotations.AddRange(part.Annotations.Select(mark => mark with { OnsetS = mark.OnsetS + startS }));
            startS += part.Signals[0].Seconds;
        }

        Signal[] signals = [.. parts[0].Signals.Select((_, index) => Join([.. parts.Select(part => part.Signals[index])]))];
        return new Recording(name, signals) { Origin = parts[0].Origin, Speed = parts[0].Speed, Annotations = annotations };
    }

    // An electrode's offset drifts between repetitions, and the step would ring the filters like a twitch.
    private static Signal Join(Signal[] parts)
    {
        // A tenth of a second holds whole cycles of either mains.
        int edge = (int)(parts[0].RateHz / 10);
        List<float> samples = [.. parts[0].Samples];
        foreach (Signal part in parts.Skip(1))
        {
            float step = part.Role == SignalRole.Emg ? part.Samples.Take(edge).Average() - samples.TakeLast(edge).Average() : 0;
            samples.AddRange(part.Samples.Select(value => value - step));
        }

        return parts[0] with { Samples = [.. samples] };
    }
}
