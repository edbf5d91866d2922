using EmgForce.Client;
using EmgForce.Client.Recorder;
using EmgForce.Recordings;

namespace EmgForce.Bench.Guidance;

/// <summary>
/// Half a minute of what an arm does in a day, all of which is to move nothing. It leaves out every joint that is being taught,
/// since the same signal cannot mean both "move" and "stay".
/// </summary>
internal sealed class DailyActivity
{
    public const int Seconds = 30;

    private const double CountdownS = 2, SwingS = 3, CueEveryS = 0.099;

    // The places in a Cue request.
    private const int Flexion = 0, Rotation = 1, Grasp = 2, Deviation = 3, Clench = 4;

    private readonly Part[] _parts;

    /// <param name="motions">The DoF that are being taught.</param>
    public DailyActivity(IReadOnlyList<string> motions)
    {
        // A motion of another name might be made with any muscle.
        bool IsFree(string joint) => !motions.Contains(joint) && !motions.Except(["flexion", "rotation", "grasp"]).Any();
        Part?[] parts =
        [
            new("Reach, lift and swing the arm, with a slack hand and wrist", Clench, 0.08),
            IsFree("flexion") ? new("Bend the wrist in and back", Flexion, 0.7) : null,
            IsFree("flexion") ? new("Bend the wrist from side to side", Deviation, 0.7) : null,
            IsFree("rotation") ? new("Turn the palm up and down", Rotation, 0.7) : null,
            IsFree("grasp") ? new("Open and close the hand", Grasp, 0.7) : null,
            new("Tense the whole forearm without making a fist, let go, and again", Clench, 0.6),
        ];
        _parts = [.. parts.OfType<Part>()];
        Instruction = $"Move your arm{(IsFree("flexion") || IsFree("rotation") ? " and wrist" : "")} as you would in a day, and tense it. "
            + $"Do not {string.Join(", ", motions.Select(motion => MotionWords.Of(motion, 1)))} or the reverse: that is to move the limb.";
    }

    public string Instruction { get; }

    /// <summary>What the wearer is to do at a time from the start.</summary>
    public string WordsAt(double timeS) => PartAt(timeS)?.Words ?? "Relax the arm";

    /// <summary>Records it with no target, as <see cref="WholeTake"/> does.</summary>
    public Recording Record(
        BoardClient client, string path, Action<RecordingProgress> progress, Action<string>? note, CancellationToken cancel)
    {
        double nextCueS = 0;
        void Follow(RecordingProgress now)
        {
            if (now.TimeS >= nextCueS)
            {
                client.Cue(EffortsAt(now.TimeS));
                nextCueS = now.TimeS + CueEveryS;
            }

            progress(now);
        }

        return WholeTake.Record(client, new RecordingPlan(Seconds), path, Follow, note, cancel);
    }

    /// <summary>How the simulated wearer acts it out. The last second is rest, so that the wearer is left at rest.</summary>
    private double[] EffortsAt(double timeS)
    {
        double[] efforts = new double[Clench + 1];
        if (PartAt(timeS) is { } part && timeS < Seconds - 1)
        {
            double swing = Math.Clamp(1.5 * double.SinPi(2 * (timeS - CountdownS) / SwingS), -1, 1);
            efforts[part.Place] = part.Effort * (part.Place == Clench ? Math.Max(0, swing) : swing);
        }

        return efforts;
    }

    private Part? PartAt(double timeS) => timeS < CountdownS ? null
        : _parts[Math.Min(_parts.Length - 1, (int)((timeS - CountdownS) / (Seconds - CountdownS) * _parts.Length))];

    private sealed record Part(string Words, int Place, double Effort);
}
