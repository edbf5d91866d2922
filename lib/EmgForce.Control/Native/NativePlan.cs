using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;

namespace EmgForce.Control.Native;

/// <summary>The array that <see cref="IAccelerator.Start"/> takes.</summary>
internal static class NativePlan
{
    public const int HopSamples = 0, Channels = 1, SumMask = 2, FrameBytes = 3, FirstStatusAt = 4, SecondStatusAt = 5;
    public const int FirstChannels = 6, FirstSample = 7, Sections = 8, HeadFields = 9;
    public const int SectionFields = 3, ChannelFields = 2;

    private const int StatusBytes = 3;

    public static int Length(SignalPlan signal) =>
        HeadFields + (SectionFields * signal.Sections.Length) + (ChannelFields * signal.Channels);

    /// <summary>The front end must be running, since the chips' answers decide the layout of a frame.</summary>
    public static void Write(int[] plan, SignalPlan signal, Ads1299Driver frontEnd, int firstSample)
    {
        int firstChannels = frontEnd.FirstChipChannels;
        plan[HopSamples] = signal.HopSamples;
        plan[Channels] = signal.Channels;
        plan[SumMask] = signal.SumMask;
        plan[FrameBytes] = frontEnd.FrameBytes;
        plan[FirstStatusAt] = frontEnd.SampleOffset(0) - StatusBytes;
        plan[SecondStatusAt] = signal.Channels > firstChannels ? frontEnd.SampleOffset(firstChannels) - StatusBytes : -1;
        plan[FirstChannels] = firstChannels;
        plan[FirstSample] = firstSample;
        plan[Sections] = signal.Sections.Length;
        int at = HeadFields;
        foreach (FilterSection section in signal.Sections)
        {
            plan[at++] = (int)section.Kind;
            plan[at++] = section.A1;
            plan[at++] = section.A2;
        }

        for (int channel = 0; channel < signal.Channels; channel++)
        {
            plan[at++] = frontEnd.SampleOffset(channel);
            plan[at++] = signal.Thresholds[channel];
        }
    }
}
