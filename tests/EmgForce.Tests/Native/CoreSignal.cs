using EmgForce.Control;
using EmgForce.Dsp;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Native;

/// <summary>A signal plan on one or two chips, as the core takes it, with the managed filters as its reference.</summary>
internal sealed class CoreSignal(CoreScript script, SignalPlan plan, int firstSample = 0)
{
    private const int ChipChannels = 8, SecondChipAt = 3 * (1 + ChipChannels);

    private readonly ChannelFilter[] _filters = [.. Enumerable.Range(0, plan.Channels).Select(channel => new ChannelFilter(plan, channel))];

    public int FrameBytes => SampleAt(plan.Channels - 1) + 3;

    public int[] Words =>
    [
        plan.HopSamples, plan.Channels, plan.SumMask, FrameBytes, 0, plan.Channels > ChipChannels ? SecondChipAt : -1,
        Math.Min(plan.Channels, ChipChannels), firstSample, plan.Sections.Length,
        .. plan.Sections.SelectMany(section => new[] { (int)section.Kind, section.A1, section.A2 }),
        .. plan.Thresholds.SelectMany((threshold, channel) => new[] { SampleAt(channel), threshold }),
    ];

    public Array[] TakeArrays =>
        [new long[HopSums.Rows * plan.Channels], new int[(int)HopFact.Count], new byte[plan.HopSamples * FrameBytes]];

    /// <summary>The trainer's longest filter, and every sum.</summary>
    public static SignalPlan FullPlan(int channels = 16, int hopSamples = 50, int rateHz = 2000) =>
        new(rateHz, hopSamples, SignalDesign.FilterForOneMains(rateHz, [50, 100, 150]),
            [.. Enumerable.Repeat(20, channels)], 31);

    public static int SampleAt(int channel) => 3 * (channel + 1 + (channel / ChipChannels));

    public void Start() => script.Add(CoreCall.Start, [Words]);

    public byte[] Frame(Func<int, int> sampleOfChannel)
    {
        byte[] frame = new byte[FrameBytes];
        frame[0] = frame[plan.Channels > ChipChannels ? SecondChipAt : 0] = 0xC0;
        for (int channel = 0; channel < plan.Channels; channel++)
        {
            HopTable.Pack([sampleOfChannel(channel)], frame.AsSpan(SampleAt(channel)));
        }

        return frame;
    }

    public void Push(byte[] frame, int missed = 0) => script.Add(CoreCall.Push, [frame, new[] { missed }]);

    /// <summary>Expects a hop of these frames, with the managed sums, which are returned.</summary>
    public HopSums Take(IEnumerable<byte[]> frames, bool afterGap, params (HopFact Fact, int Value)[] facts)
    {
        byte[] bytes = [.. frames.SelectMany(frame => frame)];
        var sums = new HopSums(plan.Channels);
        foreach ((int channel, ChannelFilter filter) in _filters.Index())
        {
            if (afterGap)
            {
                filter.Prime(bytes, SampleAt(channel));
            }

            filter.Run(bytes, SampleAt(channel), bytes.Length + SampleAt(channel), FrameBytes);
            filter.EndHop(sums.Values);
        }

        script.Add(CoreCall.Take, TakeArrays, 1, arrays =>
        {
            CoreScript.AssertSame(sums.Values, arrays[0]);
            CoreScript.AssertSame(bytes, arrays[2]);
            foreach ((HopFact fact, int value) in facts.Append((HopFact.AfterGap, afterGap ? 1 : 0)))
            {
                Assert.AreEqual(value, BitConverter.ToInt32(arrays[1], 4 * (int)fact), fact.ToString());
            }
        });
        return sums;
    }

    /// <summary>Starts, and plays samples given by index and channel without a fault.</summary>
    public List<HopSums> Play(int hops, Func<int, int, int> sample)
    {
        Start();
        List<HopSums> all = [];
        for (int first = 0; all.Count < hops; first += plan.HopSamples)
        {
            byte[][] frames = [.. Enumerable.Range(first, plan.HopSamples).Select(index => Frame(channel => sample(index, channel)))];
            Array.ForEach(frames, frame => Push(frame));
            all.Add(Take(frames, first == 0, (HopFact.LastSample, firstSample + first + plan.HopSamples - 1), (HopFact.Bridged, 0)));
        }

        return all;
    }
}
