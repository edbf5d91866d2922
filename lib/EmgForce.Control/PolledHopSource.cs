using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;

namespace EmgForce.Control;

/// <summary>
/// The stock profile's source of per-hop sums, and the reference for the native one. It polls DRDY on every step, and
/// filters a finished hop in slices between frames.
/// </summary>
public sealed class PolledHopSource(Ads1299Driver frontEnd) : IHopSource
{
    private const int BufferedHops = 3;
    private const int SamplesPerSlice = 8;

    private SignalPlan? plan;
    private ChannelFilter[] filters = new ChannelFilter[0];
    private HopSums? sums;
    private byte[] frames = new byte[0];
    private int frameBytes;
    private int hopSamples;
    private int writeAt;
    private int hopAt;
    private int waitingFrames;
    private int channel;
    private int samplesDone;
    private bool primed;
    private bool finished;

    public void Start(SignalPlan plan)
    {
        this.plan = plan;
        hopSamples = plan.HopSamples;
        filters = new ChannelFilter[plan.Channels];
        for (int index = 0; index < filters.Length; index++)
        {
            filters[index] = new ChannelFilter(plan, index);
        }

        sums = new HopSums(plan.Channels) { LastSample = -1 };
        frontEnd.Start(plan.RateHz, plan.Channels);
        frameBytes = plan.Channels > 8 ? Ads1299Driver.MaxFrameBytes : Ads1299Driver.MaxFrameBytes / 2;
        frames = new byte[BufferedHops * hopSamples * frameBytes];
        writeAt = hopAt = waitingFrames = channel = samplesDone = 0;
        primed = finished = false;
    }

    public bool Step()
    {
        if (frontEnd.State != FrontEndState.Running)
        {
            return frontEnd.Step();
        }

        if (waitingFrames < BufferedHops * hopSamples && frontEnd.IsFrameReady() && frontEnd.ReadFrame(frames, writeAt))
        {
            writeAt = (writeAt + frameBytes) % frames.Length;
            waitingFrames++;
        }

        if (finished || waitingFrames < hopSamples)
        {
            return false;
        }

        FilterSlice();
        return true;
    }

    public HopSums? Peek() => finished ? sums : null;

    public void Release() => finished = false;

    private void FilterSlice()
    {
        ChannelFilter filter = filters[channel];
        int first = hopAt + frontEnd.SampleOffset(channel);
        if (!primed && samplesDone == 0)
        {
            filter.Prime(frames, first);
        }

        int end = samplesDone + SamplesPerSlice < hopSamples ? samplesDone + SamplesPerSlice : hopSamples;
        filter.Run(frames, first + (samplesDone * frameBytes), first + (end * frameBytes), frameBytes);
        samplesDone = end % hopSamples;
        if (samplesDone > 0)
        {
            return;
        }

        filter.EndHop(sums!);
        if (++channel == plan!.Channels)
        {
            channel = 0;
            sums!.LastSample += hopSamples;
            hopAt = (hopAt + (hopSamples * frameBytes)) % frames.Length;
            waitingFrames -= hopSamples;
            primed = finished = true;
        }
    }
}
