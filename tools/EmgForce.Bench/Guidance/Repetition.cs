using EmgForce.Client.Recorder;

namespace EmgForce.Bench.Guidance;

internal enum RepetitionPhase
{
    Countdown,
    Rise,
    Hold,
    Fall,
    Rest,
}

/// <summary>One motion or one pair, once: a countdown, a trapezoid and a rest. It is recorded, judged and redone alone.</summary>
/// <param name="Index">Its place in the protocol, from 0.</param>
/// <param name="Round">From 0.</param>
/// <param name="Motion">The DoF's name.</param>
/// <param name="Posture">How to hold the arm, if that was chosen.</param>
internal sealed record Repetition(int Index, int Round, string Motion, string? Posture, Cue Cue)
{
    public const int Seconds = 5;
    public const double CountdownS = 1.5;

    /// <summary>In a pair, the name of the other DoF.</summary>
    public string? SecondMotion { get; init; }

    /// <summary>Such as "close the hand".</summary>
    public string Action => MotionWords.Of(Motion, Cue.Peak)
        + (Cue.Second is { } second ? $" and {MotionWords.Of(SecondMotion!, second.Peak)}" : "");

    /// <summary>Such as "close the hand, 60 % effort, arm raised".</summary>
    public string Instruction => $"{Action}, {100 * Math.Abs(Cue.Peak):0} % effort" + (Posture is null ? "" : $", {Posture}");

    public RepetitionPhase PhaseAt(double timeS) => (timeS - Cue.OnsetS) switch
    {
        < 0 => RepetitionPhase.Countdown,
        < Cue.RampS => RepetitionPhase.Rise,
        < Cue.RampS + Cue.HoldS => RepetitionPhase.Hold,
        < Cue.DurationS => RepetitionPhase.Fall,
        _ => RepetitionPhase.Rest,
    };
}
