using EmgForce.Devices.Imu;
using EmgForce.Simulation.Board;

namespace EmgForce.Training.Signals;

/// <summary>Makes a recording the person on a simulated board.</summary>
internal static class Replaying
{
    /// <summary>Orders and scales the EMG as the model's training files were or, without a model, as training would.</summary>
    public static IPerson Person(Recording recording, TrainedModel? model, int boardRateHz, Action<string> note)
    {
        Signal[] emg = [.. recording.WithRole(SignalRole.Emg)];
        if (emg.Length == 0)
        {
            throw new InputException($"{recording.Name} has no EMG to replay. Name its EMG signals with --emg.");
        }

        BoardSignal signal = model?.Convert(recording, note) ?? new BoardSignal(emg, AmplifierScale.Choose([emg]).Channels, boardRateHz);
        if (signal.Length == 0)
        {
            throw new InputException($"{recording.Name} is too short to replay. Use a longer recording.");
        }

        var motion = MotionSignals.From(recording, note);
        int[] reading = new int[9];
        return new ReplayedPerson(signal.Counts, signal.RateHz, motion is null ? null : (sample, nine) =>
        {
            motion.Read(signal.TimeS(sample), reading);
            for (int axis = 0; axis < motion.Count; axis++)
            {
                nine[axis] = (double)reading[axis]
                    / (axis < 3 ? ImuReading.UnitsPerG : axis < 6 ? ImuReading.UnitsPerDegreePerS : ImuReading.UnitsPerGauss);
            }
        });
    }
}
