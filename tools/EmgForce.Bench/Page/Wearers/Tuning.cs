using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Training;

namespace EmgForce.Bench.Page.Wearers;

/// <summary>The two sliders.</summary>
/// <param name="Speed">The command at full effort. Above 1, full speed comes at less than full effort.</param>
/// <param name="DeadBand">The effort that starts a motion, as a mean over the DoF, which keep their learned ratios.</param>
internal sealed record Tuning(double Speed, double DeadBand)
{
    private const double MostStart = 0.8;

    public static Tuning Of(TrainedModel trained) =>
        new(1, Math.Round(trained.Model.Shaping.Average(dof => (double)dof.StartLevel) / Effort.Full, 2));

    public Tuning Checked() => Speed is >= 0.25 and <= 2 && DeadBand is >= 0 and <= 0.5 ? this
        : throw new InputException("The speed must be from 0.25 to 2, and the dead band from 0 to 0.5.");

    public TrainedModel Apply(TrainedModel trained)
    {
        double widening = DeadBand / Math.Max(0.01, Of(trained).DeadBand);
        Model copy = ModelFile.Read(trained.Bytes);
        foreach ((int dof, DofShaping learned) in trained.Model.Shaping.Index())
        {
            int start = (int)Math.Clamp(Math.Round(learned.StartLevel * widening), 1, MostStart * Effort.Full);
            int stop = start * learned.StopLevel / learned.StartLevel;
            int gain = (int)Math.Round(learned.Gain * Speed * (Effort.Full - learned.StopLevel) / (Effort.Full - stop));
            copy.Shaping[dof] = new DofShaping(start, stop, gain, learned.MaxStep, learned.Confidence, learned.BarredSign);
        }

        return new TrainedModel(ModelFile.Write(copy));
    }
}
