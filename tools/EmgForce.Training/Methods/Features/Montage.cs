using System.Numerics.Tensors;
using EmgForce.Recordings;
using EmgForce.Training.Signals;

namespace EmgForce.Training.Methods.Features;

public static class Montage
{
    /// <summary>Replaces the EMG with each electrode minus the next, in the file's order.</summary>
    /// <param name="recording">Monopolar, from one or more linear arrays.</param>
    /// <param name="arrayLength">Electrodes in each array; no pair spans two arrays. By default they are all one.</param>
    public static Recording SingleDifferential(Recording recording, int? arrayLength = null)
    {
        IReadOnlyList<Signal> emg = Matching.Emg(recording);
        int length = arrayLength ?? emg.Count;
        if (length < 2 || emg.Count % length != 0)
        {
            throw new InputException(
                $"{recording.Name} has {emg.Count} EMG channel(s), which do not make arrays of {Math.Max(2, length)} electrodes. "
                + "Correct --array, or choose the electrodes with --emg.");
        }

        IEnumerable<Signal> pairs = emg.Chunk(length).SelectMany(array => array.Zip(array.Skip(1), Difference));
        return recording with { Signals = [.. pairs, .. recording.Signals.Where(signal => signal.Role != SignalRole.Emg)] };

        Signal Difference(Signal one, Signal next)
        {
            if (one.RateHz != next.RateHz)
            {
                throw new InputException(
                    $"{recording.Name}: '{one.Label}' and '{next.Label}' differ in rate, so they cannot be subtracted. "
                    + "Choose one array with --emg.");
            }

            float[] samples = new float[Math.Min(one.Samples.Length, next.Samples.Length)];
            float weight = -(float)Matching.UnitRatio(next.Unit, one.Unit);
            TensorPrimitives.MultiplyAdd(next.Samples.AsSpan(0, samples.Length), weight, one.Samples.AsSpan(0, samples.Length), samples);
            return one with { Label = $"{one.Label} - {next.Label}", Samples = samples };
        }
    }
}
