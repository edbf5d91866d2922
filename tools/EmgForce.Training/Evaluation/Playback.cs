using System.Globalization;

namespace EmgForce.Training.Evaluation;

/// <summary>What the controller decided when a recording was played into the simulated chips.</summary>
internal sealed class Playback
{
    private Playback(TargetDescription[] targets, double[] timesS, IReadOnlyList<Decision> decisions) =>
        (Targets, TimesS, Decisions) = (targets, timesS, decisions);

    public IReadOnlyList<TargetDescription> Targets { get; }

    /// <summary>Per decision, the time of the newest recorded sample behind it.</summary>
    public double[] TimesS { get; }

    public IReadOnlyList<Decision> Decisions { get; }

    public static Playback Run(TrainedModel model, Recording recording, Action<string> note)
    {
        BoardSignal signal = model.Convert(recording, note);
        if (signal.Length < model.Model.Signal.HopSamples)
        {
            throw new InputException($"{recording.Name} is shorter than one decision. Use a longer recording.");
        }

        int imuInputs = model.Model.Inputs.ImuInputs;
        MotionSignals? motion = imuInputs > 0 ? MotionSignals.From(recording, note) : null;
        if ((motion?.Count ?? 0) < imuInputs)
        {
            motion = null;
            note($"{recording.Name} lacks IMU signals that the model uses, so it plays with the IMU unplugged. Name them with --imu.");
        }

        IReadOnlyList<Decision> decisions = Replay.Run(model.Model, signal.Counts, signal.Align(motion));
        return new Playback(model.Description.Targets, [.. decisions.Select(d => signal.TimeS(d.LastSample))], decisions);
    }

    /// <summary>In the target's unit.</summary>
    public double Estimate(int decision, int dof) => Targets[dof].ValueOf(Decisions[decision].Estimates[dof]);

    /// <summary>From -1 to 1.</summary>
    public double Command(int decision, int dof) => (double)Decisions[decision].Commands[dof] / Effort.Full;

    /// <summary>The newest decision at or before a time, or -1.</summary>
    public int DecisionAt(double timeS) => Newest(TimesS, timeS);

    internal static int Newest(double[] timesS, double timeS)
    {
        int found = Array.BinarySearch(timesS, timeS + 1e-6);
        return found >= 0 ? found : ~found - 1;
    }

    public void WriteCsv(Stream stream)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        IEnumerable<string> names = Targets.SelectMany(target => new[] { target.Name, target.Name + "_command" });
        writer.WriteLine("time_s,state," + string.Join(',', names.Select(CsvText.Cell)));
        for (int row = 0; row < Decisions.Count; row++)
        {
            writer.Write(string.Create(CultureInfo.InvariantCulture, $"{TimesS[row]},{Decisions[row].State.Name()}"));
            for (int dof = 0; dof < Targets.Count; dof++)
            {
                writer.Write(string.Create(CultureInfo.InvariantCulture, $",{Estimate(row, dof)},{Command(row, dof)}"));
            }

            writer.WriteLine();
        }
    }
}
