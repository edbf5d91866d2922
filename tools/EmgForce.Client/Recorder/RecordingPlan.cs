namespace EmgForce.Client.Recorder;

/// <param name="Seconds">Null records until cancelled.</param>
/// <param name="Cues">What to ask of the wearer. They are the targets, unless a force is measured.</param>
/// <param name="KeepRunning">Leave the model in control, and record the channels and rate that it uses.</param>
internal sealed record RecordingPlan(int? Seconds, CuePlan? Cues = null, ForceGauge? Force = null, bool KeepRunning = false);

/// <param name="Cue">The one under way or coming next.</param>
/// <param name="LeadOff">A bit for each channel whose electrode is off now.</param>
internal sealed record RecordingProgress(double TimeS, Cue? Cue, double[]? Force, int LeadOff, long LostSamples);

/// <param name="Path">Where the recording is; null if it ended within its first second.</param>
/// <param name="Failure">Why it ended early, unless it was cancelled.</param>
internal sealed record RecordingResult(string? Path, int Seconds, long LostSamples, string? Failure);
