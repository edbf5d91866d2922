namespace EmgForce.Research.Methods;

/// <summary>Whether the parts of a stored model fit each other. Its checksum shows only that the file is as it was written.</summary>
internal static class DesktopModelCheck
{
    private const int TrialSamples = 8;

    public static bool IsSound(DesktopModel model) => IsSound(model.Conditioning) && Predicts(model.Fitted, model.Conditioning);

    private static bool IsSound(Conditioning about)
    {
        static bool AreNamed(SignalName[] names) => names.Length is > 0 and <= Limits.Signals && !names.Contains(null);
        return AreNamed(about.Channels) && AreNamed(about.Targets)
            && about is { RateHz: >= 1, ImuAxes: 0 or 6 or 9, Gain: > 0 and <= double.MaxValue, NotchesHz.Length: > 0 }
            && about.RateHz == ConditioningDesign.RateFor(about.RateHz) && about.NotchesHz.All(hz => hz > 0)
            && about.Muscles.All(muscle => muscle?.Length > (about.SingleDifferential ? 1 : 0))
            && about.Muscles.SelectMany(muscle => muscle).Order().SequenceEqual(Enumerable.Range(0, about.Channels.Length));
    }

    // One estimate uses every stored length, so no method needs a list of its own. What depends on the signal, its reader checks.
    private static bool Predicts(IFitted fitted, Conditioning about)
    {
        float[] ramp = [.. Enumerable.Range(1, TrialSamples).Select(value => (float)value)];
        int channels = 0;
        int[][] muscles = !about.SingleDifferential ? about.Muscles
            : [.. about.Muscles.Select(muscle => muscle.Skip(1).Select(_ => channels++).ToArray())];
        var signals = new SignalSet(about.RateHz, [.. Enumerable.Repeat(ramp, muscles.Sum(muscle => muscle.Length))])
        {
            Muscles = muscles,
            Imu = [.. Enumerable.Repeat(ramp, about.ImuAxes)],
            Angle = about.Angle is null ? null : ramp,
        };
        try
        {
            return fitted.Predict(signals, [TrialSamples - 1])[0].Length == about.Targets.Length;
        }
        catch (Exception problem) when (problem.GetBaseException()
            is IndexOutOfRangeException or ArgumentException or InvalidOperationException or NullReferenceException)
        {
            return false;
        }
    }
}
